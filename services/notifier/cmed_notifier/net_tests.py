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
from cmed_model.context import QueryContext
from cmed_model.counts import counts_due
from cmed_model.incident import Incident
from cmed_model.wards import round_reports
from cmed_notifier.incidents.declaring import hospitals_in
from cmed_schemas.features.bed_polls import BedsRequested
from cmed_schemas.features.incidents.declaring import (
    GAVE_WAY,
    Authority,
    IncidentClosed,
    IncidentDeclared,
    IncidentType,
    Location,
)
from cmed_schemas.features.net_tests import PlannedTest, ShowTestSchedule, TestSchedule
from cmed_schemas.features.region.procedures import NetTests
from cmed_schemas.messages import Mode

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


def _slots(context: QueryContext, months_on: int = 0) -> tuple[Slot, ...]:
    applied = context.directory.applied
    if applied is None or (tests := applied.fact.region.net_tests) is None:
        return ()
    zone = applied.fact.region.timezone
    today = context.clock.astimezone(ZoneInfo(zone))
    context.has_passed(datetime.combine(today.date() + timedelta(days=1), time(), today.tzinfo))  # the month may turn
    year, month = divmod(today.year * 12 + today.month - 1 + months_on, 12)
    return month_of(context.state.seal("net tests"), tests, zone, year, month + 1)


def _chances(slot: Slot, context: QueryContext) -> Iterator[datetime]:
    """Those that have not passed. A center is given a day before its first test."""
    installed = context.state.history(keys.region_key(context.state.region)).entries[0].event.time
    return (each for each in slot.chances if not context.has_passed(each + WINDOW) and each > installed + SETTLING_IN)


@watches_region
def due(context: QueryContext) -> Iterator[tuple[str, IncidentDeclared | IncidentClosed]]:
    slots, state = _slots(context), context.state
    still_open = state.open_incidents()
    busy = any(each.is_real for each in still_open)
    for test in (each for each in still_open if each.declaration.fact.scheduled):
        if reason := GAVE_WAY if busy else _why_over(context.of(test.id)):
            yield test.id, IncidentClosed(incident=test.id, reason=reason)
    for slot in () if busy or any(each.declaration.fact.scheduled for each in still_open) else slots:
        chance = next(_chances(slot, context), None)
        if chance and context.has_passed(chance) and not state.history(slot.incident).fold(Incident).exists:
            yield (
                slot.incident,
                IncidentDeclared(
                    incident=slot.incident,
                    mode=Mode.TEST,
                    type=slot.type,
                    location=Location(text=f"Monthly test, shift {slot.shift}"),
                    alerted=tuple(hospitals_in((), context.directory)),
                    on_air=True,
                    authority=Authority.CMED,
                    scheduled=True,
                ),
            )


def _why_over(context: QueryContext) -> str | None:
    incident, poll = context.incident, context.last(BedsRequested)
    if context.has_passed(context.after(incident.declaration, context.region.timers.test_lasts)):
        return "The test's time is up."
    if incident.alerted.keys() - context.fold(RollCall).answers.keys():
        return None
    if incident.size_up.type is IncidentType.NDMS:
        complete = poll is not None and set(poll.fact.hospitals) <= round_reports(context, poll.fact.round).keys()
    else:
        complete = not counts_due(context)
    return "Every hospital has answered and reported." if complete else None


@answers
def schedule(_query: ShowTestSchedule, context: QueryContext) -> TestSchedule:
    """A test whose day has passed is not listed, whether it was held or is waiting for a quiet day."""
    slots = (slot for months_on in (0, 1) for slot in _slots(context, months_on))
    coming = (
        PlannedTest(at=first, type=slot.type, shift=slot.shift)
        for slot in slots
        if (first := slot.chances[0]) in _chances(slot, context)
    )
    return TestSchedule(items=tuple(sorted(coming, key=lambda test: test.at)))
