"""Hospitals that answer over the simulated air.

They cannot understand speech, so they learn from the log what the center just said. All that they say goes as sound.
"""

import asyncio
from collections.abc import Mapping
from dataclasses import dataclass
from enum import Enum, auto

from cmed_radio.air.speaker import Speaks
from cmed_radio.audio import dtmf, mdc
from cmed_radio.audio.samples import Samples, joined, silence
from cmed_radio.rehearsal.ether import Ether
from cmed_schemas.features.radio.script import Purpose, RadioSent
from cmed_schemas.features.radio.settings import Channel, RadioSettings, Station
from cmed_schemas.features.region.file import Region
from cmed_schemas.triage import Counts

REACTION_SECONDS = 0.5
AMBULANCE = 0x7001
CHATTER = (
    "Ambulance twelve to dispatch, we are held up at the bridge, and traffic is stopped in both directions. "
    "We will try the lower road, but it may be another ten minutes before we reach staging."
)


class Habit(Enum):
    KEYS_UP = auto()
    """Its radio sends its unit id, and it says a few words."""
    KEYPAD = auto()
    """It keys its code, and its counts if it has any."""
    FUMBLES = auto()
    """It keys wrong counts first, and corrects them when they are read back."""
    VOICE = auto()
    LATE = auto()
    """It hears only its own tones."""
    TALKED_OVER = auto()
    """An ambulance takes the channel for a long time just as it is called."""
    SILENT = auto()


@dataclass(frozen=True)
class Part:
    habit: Habit
    counts: Counts | None = None


BOSTON = {
    "BID": Part(Habit.KEYS_UP),
    "BMC": Part(Habit.KEYPAD, Counts(red=4, yellow=11, green=20)),
    "FAULKNER": Part(Habit.KEYS_UP),
    "BWH": Part(Habit.TALKED_OVER),
    "CARNEY": Part(Habit.SILENT),
    "CAMBRIDGE": Part(Habit.KEYPAD),
    "EVERETT": Part(Habit.LATE),
    "SOMERVILLE": Part(Habit.KEYS_UP),
    "MGH": Part(Habit.FUMBLES, Counts(red=6, yellow=12, green=25)),
    "STE": Part(Habit.VOICE),
    "TUFTS": Part(Habit.KEYPAD),
}
"""The sector `mdu` of the bundled region."""


def equipped(region: Region, url: str | None) -> Region:
    """The region, with invented tones, unit ids and codes for every hospital."""
    stations = {
        each.id: Station(tones=(400 + 25 * index, 1100 + 30 * index), units=(0x1001 + index,), code=str(101 + index))
        for index, each in enumerate(region.hospitals)
    }
    channel = Channel(id="main", url=url, call_sign="TEST123")
    # The roll makes its own second calls, and the region's timers should outlast it.
    timers = region.timers.model_copy(update={"recall_after": 240, "phone_after": 300})
    return region.model_copy(update={"radio": RadioSettings(channels=(channel,), hospitals=stations), "timers": timers})


class Hospitals:
    def __init__(self, region: Region, cast: Mapping[str, Part], ether: Ether, voice: Speaks) -> None:
        self._region, self._cast, self._ether, self._voice = region, cast, ether, voice
        self._called: set[str] = set()

    async def react(self, sent: RadioSent) -> None:
        for hospital in () if sent.cut else sent.called:
            if (part := self._cast.get(hospital)) is None:
                continue
            is_first = hospital not in self._called
            self._called.add(hospital)
            await asyncio.sleep(REACTION_SECONDS)
            if sent.purpose is Purpose.READ_BACK:
                await self._check(hospital, part, sent.text)
            elif part.habit is not Habit.SILENT and not (part.habit is Habit.LATE and is_first):
                await self._answer(hospital, part, is_first=is_first)

    async def _answer(self, hospital: str, part: Part, *, is_first: bool) -> None:
        if part.habit is Habit.TALKED_OVER and is_first:
            await self._ether.transmit(await self._speech(CHATTER, AMBULANCE))
            await asyncio.sleep(2 * REACTION_SECONDS)
        if part.habit in {Habit.KEYPAD, Habit.FUMBLES}:
            counts = part.counts if is_first else None
            if counts and part.habit is Habit.FUMBLES:
                counts = counts.model_copy(update={"red": counts.red * 11})
            await self._key(hospital, counts)
        else:
            name = next(each.name for each in self._region.hospitals if each.id == hospital)
            unit = self._region.radio.station(hospital).units[0]
            words, unit_id = (f"{name}, roger.", None) if part.habit is Habit.VOICE else ("Roger.", unit)
            await self._ether.transmit(await self._speech(words, unit_id))

    async def _check(self, hospital: str, part: Part, read_back: str) -> None:
        counts = part.counts
        if counts and f" {counts.red} red, {counts.yellow} yellow, {counts.green} green" in read_back:
            await self._ether.transmit(dtmf.encode(f"#{self._region.radio.station(hospital).code}#"))
        else:
            await self._key(hospital, counts)

    async def _key(self, hospital: str, counts: Counts | None) -> None:
        figures = f"*{counts.red}*{counts.yellow}*{counts.green}" if counts else ""
        await self._ether.transmit(dtmf.encode(f"*{self._region.radio.station(hospital).code}{figures}#"))

    async def _speech(self, words: str, unit: int | None) -> Samples:
        speech = await self._voice.say(words)
        return joined(mdc.encode(unit) if unit else silence(0), silence(0.1), silence(1) if speech is None else speech)
