"""Decontamination units: notify, survey after a quarter of an hour, tell the commander, activate, stand down."""

from collections.abc import Iterator, Sequence
from datetime import datetime

from cmed_core.service import decides, watches
from cmed_model.context import CommandContext, QueryContext
from cmed_model.mdu import Mdu, Unit
from cmed_rollcall.roll_call.calls import next_call
from cmed_schemas.features.mdu import (
    AcknowledgeMdu,
    ActivateMdu,
    BriefCommander,
    ConfirmFireSupport,
    DeactivateMdu,
    MduAcknowledged,
    MduActivated,
    MduBriefed,
    MduDeactivated,
    MduEscalated,
    MduNotified,
    MduPolled,
    MduProblemNoted,
    MduReported,
    MduStep,
    MduSupported,
    NoteMduProblem,
    NotifyMdu,
    ReportMdu,
)
from cmed_schemas.messages import Event
from cmed_schemas.problems import Refused
from cmed_schemas.triage import Capability
from cmed_schemas.words import listed


def _units(context: CommandContext, hospitals: Sequence[str] = ()) -> dict[str, Unit]:
    """Those named, or else all."""
    units = context.fold(Mdu).units
    if not units:
        raise Refused("The decontamination units are not on notice. The dispatcher sends notify-mdu first.")
    named = context.members(hospitals)
    if strangers := [context.directory.name(each) for each in named if each not in units]:
        raise Refused(f"{listed(strangers)} is not in the decontamination group, which is {listed(units)}.")
    return {hospital: units[hospital] for hospital in named or units}


def _names(hospitals: Sequence[str], context: CommandContext) -> str:
    return listed(map(context.directory.name, hospitals))


@decides
def notify(command: NotifyMdu, context: CommandContext) -> MduNotified:
    incident, directory, standing = context.open_incident(), context.directory, context.last(MduNotified)
    if standing and standing.fact.emergency:
        raise Refused("There has already been an emergency activation. Use activate-mdu for a unit that stood down.")
    if standing and not command.emergency:
        raise Refused("The units are already on notice. Activate those that the commander chooses.")
    able = [each.id for each in directory.hospitals.values() if Capability.DECON in each.capabilities]
    group = directory.in_sectors(context.region.mdu_sectors) if context.region.mdu_sectors else able
    if not group:
        raise Refused(
            "No hospital here has a decontamination unit. Name their sectors under mdu_sectors in the region file."
        )
    return MduNotified(
        **command.model_dump(exclude={"at", "incident"}),
        incident=incident.id,
        hospitals=tuple(group),
        alerted=context.not_yet_alerted(group),
    )


@decides
def acknowledge(command: AcknowledgeMdu, context: CommandContext) -> MduAcknowledged | Event:
    [(hospital, unit)] = _units(context, [command.hospital]).items()
    standing = unit.acknowledgments.get(unit.step)
    if standing and isinstance(standing.fact, MduAcknowledged):
        return standing.event
    return MduAcknowledged(incident=context.incident.id, hospital=hospital, step=unit.step)


@decides
def report(command: ReportMdu, context: CommandContext) -> MduReported:
    [hospital] = _units(context, [command.hospital])
    return MduReported(
        incident=context.incident.id,
        hospital=hospital,
        minutes=command.minutes,
        note=command.note,
        last=unsurveyed(context) == [hospital],
    )


def unsurveyed(context: QueryContext) -> list[str]:
    units = context.fold(Mdu).units.items()
    return [hospital for hospital, unit in units if unit.report is None and unit.step is not MduStep.DEACTIVATION]


@decides
def brief(command: BriefCommander, context: CommandContext) -> MduBriefed:
    _units(context)
    if (missing := unsurveyed(context)) and not command.reason:
        detail = f"No time yet from {_names(missing, context)}. Enter each time or NEG first, or give a reason."
        raise Refused(detail, needs_reason=True)
    return MduBriefed(incident=context.incident.id, reason=command.reason)


@decides
def activate(command: ActivateMdu, context: CommandContext) -> MduActivated:
    incident, named = context.open_incident(), _units(context, command.hospitals)
    chosen = tuple(hospital for hospital, unit in named.items() if not unit.is_activated)
    if not chosen:
        raise Refused(f"{_names(list(named), context)} has already been told to activate.")
    if not command.reason:
        if not context.last(MduBriefed):
            detail = f"Tell {context.region.wording.commander} the hospitals' times first, or give a reason."
            raise Refused(detail, needs_reason=True)
        if unable := [hospital for hospital in chosen if named[hospital].is_unable]:
            raise Refused(
                f"{_names(unable, context)} cannot activate. Choose another, or give a reason.", needs_reason=True
            )
    return MduActivated(
        **command.model_dump(exclude={"at", "incident", "hospitals"}), incident=incident.id, hospitals=chosen
    )


@decides
def confirm_support(command: ConfirmFireSupport, context: CommandContext) -> MduSupported:
    named = _units(context, command.hospitals)
    hospitals = tuple(hospital for hospital, unit in named.items() if unit.is_activated and unit.support is None)
    if not hospitals:
        raise Refused("No activated unit is waiting for fire support. Activate one first.")
    return MduSupported(incident=context.incident.id, hospitals=hospitals)


@decides
def deactivate(command: DeactivateMdu, context: CommandContext) -> MduDeactivated:
    named = _units(context, command.hospitals)
    hospitals = tuple(hospital for hospital, unit in named.items() if unit.step is not MduStep.DEACTIVATION)
    if not hospitals:
        raise Refused("These units have already been told to stand down. Record each acknowledgment.")
    return MduDeactivated(
        incident=context.incident.id, hospitals=hospitals, agency=command.agency, ordered_by=command.ordered_by
    )


@decides
def note_problem(command: NoteMduProblem, context: CommandContext) -> MduProblemNoted:
    named = _units(context, [command.hospital] if command.hospital else [])
    return MduProblemNoted(
        incident=context.incident.id,
        hospital=next(iter(named)) if command.hospital else None,
        problem=command.problem,
        resolution=command.resolution,
    )


def poll_at(context: QueryContext) -> datetime | None:
    notices = context.all(MduNotified)
    return context.after(notices[0], context.region.timers.mdu_poll_after) if notices else None


@watches
def overdue(context: QueryContext) -> Iterator[MduEscalated | MduPolled]:
    for hospital, unit in context.fold(Mdu).units.items():
        call = next_call(context, hospital, unit.state, unit.orders[unit.step].event.time)
        if call and context.has_passed(call[1]):
            yield MduEscalated(incident=context.incident.id, hospital=hospital, step=unit.step, state=call[0])
    due = poll_at(context)
    if due and context.has_passed(due) and not context.last(MduPolled) and (missing := unsurveyed(context)):
        yield MduPolled(incident=context.incident.id, hospitals=tuple(missing))
