"""Sound and transcripts. Like names, they stay out of the log, and `Private.purge` deletes them."""

from collections.abc import Mapping
from typing import Any

from cmed_core.bus import Bus
from cmed_core.stream import JetStreamError, Stream
from cmed_radio.audio.samples import Samples, from_mulaw, to_mulaw

MOST_BYTES = 2 << 30  # three days of sound; then the oldest goes, so that a stuck microphone cannot fill the disk
_NO_STREAM = 10059


class Recordings:
    def __init__(self, bus: Bus, region: str) -> None:
        self.stream = Stream(bus, f"cmed-{region}-recordings")
        self._prefix = f"recordings.{region}"

    def config(self, replicas: int) -> Mapping[str, Any]:
        return {"subjects": [f"{self._prefix}.>"], "num_replicas": replicas, "max_bytes": MOST_BYTES}

    async def keep(self, incident: str, recording: str, samples: Samples, transcript: str | None) -> None:
        first_line = " ".join((transcript or "").split()).encode()
        await self.stream.append(f"{self._prefix}.{incident}.{recording}", first_line + b"\n" + to_mulaw(samples))

    async def find(self, incident: str, recording: str) -> tuple[Samples, str | None] | None:
        try:
            stored = await self.stream.last(f"{self._prefix}.{incident}.{recording}")
        except JetStreamError as error:
            if error.code != _NO_STREAM:
                raise
            return None
        if stored is None:
            return None
        transcript, _, sound = stored.payload.partition(b"\n")
        return from_mulaw(sound), transcript.decode() or None
