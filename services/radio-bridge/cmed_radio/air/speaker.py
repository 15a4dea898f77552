"""Puts one transmission on the air. It keys as soon as the first phrase is ready, and makes the rest meanwhile."""

from collections.abc import AsyncIterator, Callable, Iterator
from typing import Protocol

from cmed_radio.audio import dtmf, tones
from cmed_radio.audio.samples import Samples, joined, seconds_of, silence
from cmed_radio.link.messages import Outcome
from cmed_radio.link.radio import Radio
from cmed_radio.speech import diction
from cmed_radio.traffic.transmission import Transmission
from cmed_schemas.features.radio.settings import Channel
from cmed_schemas.features.region.file import Region
from cmed_schemas.speaking import Priority

LONGEST_SECONDS = 50.0
"""A longer message is sent in parts, since the link cuts off any at 60."""
BETWEEN_PHRASES = 0.25
AFTER_TONES = 0.5
MOST_KEPT_SECONDS = 120  # what one message on NATS holds


class Speaks(Protocol):
    @property
    def is_ready(self) -> bool: ...

    async def say(self, phrase: str) -> Samples | None: ...


class _Speechless(Exception):
    pass


def _tones(transmission: Transmission, channel: Channel, region: Region) -> Iterator[Samples]:
    if channel.group_tone and transmission.priority is Priority.ALERT:
        yield tones.group_page(channel.group_tone)
    for station in map(region.radio.station, transmission.paged):
        if station.tones:
            yield tones.page(*station.tones)
        if station.dial:
            yield dtmf.encode(station.dial)
    if transmission.has_alert_tone:
        yield tones.alert()


class Speaker:
    def __init__(self, radio: Radio, voice: Speaks, channel: Channel) -> None:
        self._radio, self._voice, self._channel = radio, voice, channel

    async def send(
        self, transmission: Transmission, region: Region, is_unwanted: Callable[[], bool]
    ) -> tuple[Outcome, Samples]:
        """How it ended, and the sound that was handed to the link."""
        radio, sent, part = self._radio, list[Samples](), 0.0
        try:
            async for piece in self._pieces(transmission, region):
                if sent and part + seconds_of(piece) > LONGEST_SECONDS:
                    if (outcome := await self._finish(is_unwanted)) is not Outcome.SENT:
                        return outcome, joined(*sent)
                    while radio.busy and not is_unwanted():
                        await radio.change()
                    part = 0
                if is_unwanted() or (part and radio.outcome):
                    radio.cut()
                    return (radio.outcome if part and radio.outcome else Outcome.CUT), joined(*sent)
                if not part:
                    radio.begin()
                radio.send(piece, last=False)
                sent.append(piece)
                part += seconds_of(piece)
            return await self._finish(is_unwanted), joined(*sent)
        except _Speechless:
            return Outcome.FAILED, joined(*sent)
        finally:
            if radio.outcome is None:
                radio.cut()

    async def _finish(self, is_unwanted: Callable[[], bool]) -> Outcome:
        self._radio.send(silence(0), last=True)
        while self._radio.outcome is None:
            if is_unwanted():
                self._radio.cut()
            await self._radio.change()
        return self._radio.outcome

    async def _pieces(self, transmission: Transmission, region: Region) -> AsyncIterator[Samples]:
        for tone in _tones(transmission, self._channel, region):
            yield joined(tone, silence(AFTER_TONES))
        pause = silence(0)
        for phrase in diction.phrases(diction.spoken(transmission.text, diction.pronunciations(region))):
            if (speech := await self._voice.say(phrase)) is None:
                raise _Speechless
            whole, step = joined(pause, speech), len(silence(LONGEST_SECONDS))
            for start in range(0, len(whole), step):
                yield whole[start : start + step]
            pause = silence(BETWEEN_PHRASES)
