"""The second stream, for what the log may not hold. It is never republished or copied to another region."""

import asyncio
from collections.abc import Iterable, Mapping
from typing import Any

from cmed_core.bus import Bus
from cmed_core.stream import Stream

MOST_CACHED = 50_000
AT_ONCE = 50


class Private:
    def __init__(self, bus: Bus, region: str) -> None:
        self.stream = Stream(bus, f"cmed-{region}-private")
        self._prefix = f"private.{region}"
        # A reference names one version, which never changes.
        self._cached: dict[str, str] = {}

    def config(self, replicas: int) -> Mapping[str, Any]:
        return {"subjects": [f"{self._prefix}.>"], "num_replicas": replicas, "max_msgs_per_subject": 1}

    async def keep(self, key: str, texts: Mapping[str, str]) -> None:
        """Store each text under its reference. One that no event comes to refer to is harmless."""
        by_subject = {self._subject(key, reference): text for reference, text in texts.items()}
        await asyncio.gather(*(self.stream.append(subject, text.encode()) for subject, text in by_subject.items()))
        for subject, text in by_subject.items():
            self._remember(subject, text)

    async def texts(self, key: str, references: Iterable[str], *, cached_only: bool = False) -> dict[str, str]:
        """The texts that exist, by reference."""
        subjects = {reference: self._subject(key, reference) for reference in references}
        missing = [] if cached_only else [subject for subject in subjects.values() if subject not in self._cached]
        for start in range(0, len(missing), AT_ONCE):
            some = missing[start : start + AT_ONCE]
            for subject, found in zip(some, await asyncio.gather(*map(self.stream.last, some)), strict=True):
                self._remember(subject, found.payload.decode() if found else "")
        return {reference: text for reference, subject in subjects.items() if (text := self._cached.get(subject))}

    def _subject(self, key: str, reference: str) -> str:
        return f"{self._prefix}.{key}.{reference}"

    def _remember(self, subject: str, text: str) -> None:
        if len(self._cached) >= MOST_CACHED:
            del self._cached[next(iter(self._cached))]
        self._cached[subject] = text
