"""Staging: units in and out, called up to loading, and counted."""

from collections.abc import Iterator
from typing import NamedTuple

from cmed_core.service import answers, decides
from cmed_model.context import CommandContext, QueryContext
from cmed_model.staging import AWAY, StagedUnit, Staging, other_stagings, staged, staged_ambulances
from cmed_model.trips import unit_key
from cmed_resources.resources.deployments import Deployments
from cmed_schemas.attention import Attention, Urgency
from cmed_schemas.features.region.inventory import Force
from cmed_schemas.features.resources.deployments import Step
from cmed_schemas.features.resources.task_forces import AdvanceTaskForce
from cmed_schemas.features.staging import (
    AccountabilityAnswered,
    AccountabilityCalled,
    AccountabilityView,
    AnswerAccountability,
    AssignUnit,
    CallAccountability,
    CallUpUnit,
    CheckInUnit,
    CheckRow,
    CrewCount,
    ReleaseUnit,
    ShowAccountability,
    ShowStaging,
    StagingView,
    UnitAssigned,
    UnitCalledUp,
    UnitCheckedIn,
    UnitClass,
    UnitReleased,
    UnitRow,
    UnitState,
)
from cmed_schemas.problems import NotFound, Refused
from cmed_schemas.words import listed, suggestion

CLASSES = {Force.ALS: UnitClass.ALS, Force.BUS: UnitClass.BUS, Force.COMMUNICATIONS: UnitClass.OTHER}


class Ordered(NamedTuple):
    unit: str
    sent_by: str | None = None
    unit_class: UnitClass = UnitClass.BLS


def _ordered(context: QueryContext) -> dict[str, Ordered]:
    """Each vehicle that was asked for."""
    found: dict[str, Ordered] = {}
    for (is_trailer, _), each in context.fold(Deployments).by_asset.items():
        if each.is_out and not is_trailer:
            name = each.last.fact.name
            units = each.latest("units") or (() if each.latest("kind").is_task_force else (name,))
            unit_class = CLASSES.get(each.latest("kind"), UnitClass.BLS)
            found |= {unit_key(unit): Ordered(unit, name, unit_class) for unit in units}
    return found


@decides
def check_in(command: CheckInUnit, context: CommandContext) -> UnitCheckedIn:
    known, ordered = context.fold(Staging).find(command.unit), _ordered(context).get(unit_key(command.unit))
    for incident, _ in other_stagings(context):
        there = staged(context.of(incident.id)).get(unit_key(command.unit))
        if incident.is_open and there and there.state not in AWAY:
            place = incident.size_up.location.text
            context.doubt(f"{there.entered.unit} is checked in at {place}. This takes it from that incident.")
    usual = {"incident": context.incident.id} | (ordered or Ordered(command.unit))._asdict()
    before = known.entered.model_dump(exclude_none=True) if known else {"unit": command.unit}
    return UnitCheckedIn(**usual | before | command.model_dump(exclude={"at", "incident", "unit"}, exclude_none=True))


def _unit(name: str, context: CommandContext) -> StagedUnit:
    units = staged(context)
    if unit := units.get(unit_key(name)):
        return unit
    hint = suggestion(name, (each.entered.unit for each in units.values()))
    raise NotFound(f"{name} has not checked in at staging. Check it in first.{hint}")


def _present(name: str, context: CommandContext) -> str:
    unit = _unit(name, context)
    if unit.state in AWAY:
        where = f"at {unit.moved_to}" if unit.moved_to else unit.state
        raise Refused(f"{unit.entered.unit} is {where}. Check it in again if it is back.")
    return unit.entered.unit


@decides
def assign(command: AssignUnit, context: CommandContext) -> UnitAssigned:
    return UnitAssigned(
        incident=context.incident.id, unit=_present(command.unit, context), assignment=command.assignment
    )


@decides
def call_up(command: CallUpUnit, context: CommandContext) -> UnitCalledUp:
    waiting = (each.entered for each in staged(context).values() if each.state is UnitState.WAITING)
    wanted = command.unit_class
    suited = (each.unit for each in waiting if (each.unit_class is wanted if wanted else each.unit_class.is_ambulance))
    if (unit := command.unit or next(suited, None)) is None:
        raise Refused(f"No {wanted or 'ambulance'} is waiting in staging. Check one in, or ask for more.")
    return UnitCalledUp(incident=context.incident.id, unit=_present(unit, context))


@decides
def release(command: ReleaseUnit, context: CommandContext) -> UnitReleased:
    unit = _unit(command.unit, context)
    if unit.state is UnitState.RELEASED and not unit.moved_to:
        raise Refused(f"{unit.entered.unit} has already been released. Check it in again if it is back.")
    return UnitReleased(incident=context.incident.id, unit=unit.entered.unit)


@answers
def view(_query: ShowStaging, context: QueryContext) -> StagingView:
    units, ordered = staged(context), _ordered(context)
    rows = tuple(
        UnitRow(
            **unit.entered.model_dump(exclude={"incident", "sent_by"}),
            sent_by=unit.entered.sent_by or (ordered[key].sent_by if key in ordered else None),
            state=unit.state,
            assignments=tuple(unit.assignments),
            in_at=unit.in_at,
            out_at=unit.out_at,
            moved_to=unit.moved_to,
        )
        for key, unit in units.items()
    )
    expected = {each.unit: each.unit_class for key, each in ordered.items() if key not in units}
    return StagingView(
        items=rows,
        expected=tuple(expected),
        classes=expected,
        ambulances=staged_ambulances(context),
        attention=(*_attention(rows), *_all_in(context)) if context.incident.is_running else (),
        offers=context.offers(CheckInUnit, *((CallUpUnit, AssignUnit, ReleaseUnit) if rows else ())),
    )


def _all_in(context: QueryContext) -> Iterator[Attention]:
    for (is_trailer, asset), each in context.fold(Deployments).by_asset.items():
        units = () if is_trailer or each.step is not Step.EN_ROUTE else each.latest("units") or ()
        if units and all(map(context.fold(Staging).find, units)):
            text = f"Every unit of {each.last.fact.name} has checked in. Record it as on scene."
            yield Attention.to(AdvanceTaskForce, f"all-in:{asset}", text).given(task_force=asset, step=Step.ON_SCENE)


def _attention(rows: tuple[UnitRow, ...]) -> Iterator[Attention]:
    if unasked := [row.unit for row in rows if row.sent_by is None and row.state is UnitState.WAITING]:
        text = f"Nobody asked for {listed(unasked)}. Find out who sent each, or release it."
        yield Attention.to(ReleaseUnit, "unasked", text)
    for row in (row for row in rows if row.moved_to):
        text = f"{row.unit} is now at {row.moved_to}, and no longer counts here. Release it, or check it in again."
        yield Attention.to(ReleaseUnit, f"moved:{row.unit}", text, since=row.out_at).given(unit=row.unit)


@decides
def call_accountability(_command: CallAccountability, context: CommandContext) -> AccountabilityCalled:
    units = tuple(each.entered.unit for each in staged(context).values() if each.state not in AWAY)
    if not units:
        raise Refused("No unit is checked in at the scene. Check them in at staging first.")
    return AccountabilityCalled(
        incident=context.incident.id, check=len(context.all(AccountabilityCalled)) + 1, units=units
    )


@decides
def answer_accountability(command: AnswerAccountability, context: CommandContext) -> AccountabilityAnswered:
    if (check := context.last(AccountabilityCalled)) is None:
        raise Refused("No check has been called. Send call-accountability first.")
    unit = _unit(command.unit, context).entered
    crew = command.crew if command.crew is not None or command.action else unit.crew or 0
    return AccountabilityAnswered(
        incident=check.fact.incident, check=check.fact.check, unit=unit.unit, crew=crew, action=command.action
    )


def _counts(check: AccountabilityCalled, context: QueryContext) -> Iterator[CrewCount]:
    answers = [entry for entry in context.all(AccountabilityAnswered) if entry.fact.check == check.check]
    for name in check.units:
        own, unit = [entry for entry in answers if entry.fact.unit == name], context.fold(Staging).find(name)
        count = next((entry for entry in reversed(own) if entry.fact.crew is not None), None)
        expected = unit.entered.crew if unit else None
        yield CrewCount(
            unit=name,
            expected=expected,
            counted=count.fact.crew if count else None,
            at=count.event.at if count else None,
            action="; ".join(entry.fact.action for entry in own if entry.fact.action) or None,
            accounted_for=count is not None and (count.fact.crew or 0) >= (expected or 0),
        )


@answers
def accountability(_query: ShowAccountability, context: QueryContext) -> AccountabilityView:
    checks = context.all(AccountabilityCalled)[::-1]
    rows = tuple(
        CheckRow(check=each.fact.check, at=each.event.at, units=tuple(_counts(each.fact, context))) for each in checks
    )
    missing = [each for each in rows[0].units if not each.accounted_for] if rows and context.incident.is_running else []
    late = bool(checks) and context.has_passed(context.after(checks[0], context.region.timers.answer_within))
    alarms = [each.unit for each in missing if late or each.counted is not None]
    text = f"Not accounted for: {listed(alarms)}."
    return AccountabilityView(
        items=rows,
        attention=(Attention.to(AnswerAccountability, "accountability", text, Urgency.NOW, rows[0].at),)
        if alarms
        else (),
        offers=context.offers(AnswerAccountability if missing else None, CallAccountability),
    )
