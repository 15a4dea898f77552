"""Tests of the net: each month, one on each shift, unannounced, and never during a real incident."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta
from functools import lru_cache
from random import Random
from zoneinfo import ZoneInfo

from cmed_core.service import answers, watches_region
from cmed_model import keys
from cmed_model.answers import RollCall
from cmed_model.counts import counts_due
from cmed_model.incident import Incident
from cmed_model.situation import Situation
from cmed_model.wards import round_reports
from cmed_notifier.incidents import hospitals_in
from cmed_schemas.bed_polls import BedsRequested
from cmed_schemas.incidents import Authority, IncidentClosed, IncidentDeclared, IncidentType, Location
from cmed_schemas.messages import Mode
from cmed_schemas.net_tests import GAVE_WAY, PlannedTest, ShowTestSchedule, TestSchedule
from cmed_schemas.practice import NetTests

LAST_FIRST_DAY = 21  # leaves a week for a test that had to give way
WINDOW = timedelta(minutes=10)
MARGIN_MINUTES = 45  # clear of each change of shift
SETTLING_IN = timedelta(days=1)
DAY_MINUTES = 24 * 60


@dataclass(frozen=True)
class Slot:
    incident: str
    shift: int
    type: IncidentType
    chances: tuple[datetime, ...]
    """Its day, and the same time on each later day of the month."""


@lru_cache(maxsize=8)
def month_of(seed: str, tests: NetTests, zone: str, year: int, month: int) -> tuple[Slot, ...]:
    dice, starts = Random(f"{seed} {year} {month}"), [each.hour * 60 + each.minute for each in tests.shifts]  # noqa: S311
    kind = IncidentType.NDMS if tests.ndms and month % 2 == 0 else IncidentType.TRAUMA
    slots = []
    for shift, start in enumerate(starts):
        length = min((other - start) % DAY_MINUTES or DAY_MINUTES for other in starts)
        minute = (
            start + dice.randint(min(MARGIN_MINUTES, length // 2), max(length - MARGIN_MINUTES, length // 2))
        ) % DAY_MINUTES
        days = (date(year, month, 1) + timedelta(n) for n in range(dice.randrange(LAST_FIRST_DAY), 31))
        # Built from the clock on the wall. A time that daylight saving skips comes an hour later.
        local = (datetime.combine(day, time(*divmod(minute, 60)), ZoneInfo(zone)) for day in days if day.month == month)
        incident = keys.derived_id(seed, "test", str(year), str(month), str(shift))
        slots.append(Slot(incident, shift + 1, kind, tuple(each.astimezone(UTC) for each in local)))
    return tuple(slots)


def _slots(situation: Situation, months_on: int = 0) -> tuple[Slot, ...]:
    applied = situation.directory.applied
    if applied is None or (tests := applied.fact.region.net_tests) is None:
        return ()
    zone = applied.fact.region.timezone
    today = situation.clock.astimezone(ZoneInfo(zone))
    situation.has_passed(datetime.combine(today.date() + timedelta(days=1), time(), today.tzinfo))  # the month may turn
    year, month = divmod(today.year * 12 + today.month - 1 + months_on, 12)
    return month_of(situation.state.seal("net tests"), tests, zone, year, month + 1)


def _chances(slot: Slot, situation: Situation) -> Iterator[datetime]:
    """Those that have not passed. A centre is given a day before its first test."""
    installed = situation.state.history(keys.region_key(situation.state.region)).entries[0].event.time
    return (each for each in slot.chances if not situation.has_passed(each + WINDOW) and each > installed + SETTLING_IN)


@watches_region
def due(situation: Situation) -> Iterator[tuple[str, IncidentDeclared | IncidentClosed]]:
    slots, state = _slots(situation), situation.state
    still_open = state.open_incidents()
    busy = any(each.is_real for each in still_open)
    for test in (each for each in still_open if each.declaration.fact.scheduled):
        if reason := GAVE_WAY if busy else _why_over(situation.of(test.id)):
            yield test.id, IncidentClosed(incident=test.id, reason=reason)
    for slot in () if busy or any(each.declaration.fact.scheduled for each in still_open) else slots:
        chance = next(_chances(slot, situation), None)
        if chance and situation.has_passed(chance) and not state.history(slot.incident).fold(Incident).exists:
            yield (
                slot.incident,
                IncidentDeclared(
                    incident=slot.incident,
                    mode=Mode.TEST,
                    type=slot.type,
                    location=Location(text=f"Monthly test, shift {slot.shift}"),
                    alerted=tuple(hospitals_in((), situation.directory)),
                    on_air=True,
                    authority=Authority.CMED,
                    scheduled=True,
                ),
            )


def _why_over(situation: Situation) -> str | None:
    incident, poll = situation.incident, situation.last(BedsRequested)
    if situation.has_passed(situation.after(incident.declaration, situation.region.timers.test_lasts)):
        return "The test's time is up."
    if incident.alerted.keys() - situation.fold(RollCall).answers.keys():
        return None
    if incident.size_up.type is IncidentType.NDMS:
        complete = poll is not None and set(poll.fact.hospitals) <= round_reports(situation, poll.fact.round).keys()
    else:
        complete = not counts_due(situation)
    return "Every hospital has answered and reported." if complete else None


@answers
def schedule(_query: ShowTestSchedule, situation: Situation) -> TestSchedule:
    """A test whose day has passed is not listed, whether it was held or is waiting for a quiet day."""
    slots = (slot for months_on in (0, 1) for slot in _slots(situation, months_on))
    coming = (
        PlannedTest(at=first, type=slot.type, shift=slot.shift)
        for slot in slots
        if (first := slot.chances[0]) in _chances(slot, situation)
    )
    return TestSchedule(items=tuple(sorted(coming, key=lambda test: test.at)))
