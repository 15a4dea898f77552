"""Decontamination units: notify, survey after a quarter of an hour, tell the commander, activate, stand down."""

from collections.abc import Iterator, Sequence
from datetime import datetime

from cmed_core.service import decides, watches
from cmed_model.mdu import Mdu, Unit
from cmed_model.situation import Decision, Situation
from cmed_rollcall.roll_call import next_call
from cmed_schemas.mdu import (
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


def _units(decision: Decision, hospitals: Sequence[str] = ()) -> dict[str, Unit]:
    """Those named, or else all."""
    units = decision.fold(Mdu).units
    if not units:
        raise Refused("The decontamination units are not on notice. The dispatcher sends notify-mdu first.")
    named = decision.members(hospitals)
    if strangers := [decision.directory.name(each) for each in named if each not in units]:
        raise Refused(f"{listed(strangers)} is not in the decontamination group, which is {listed(units)}.")
    return {hospital: units[hospital] for hospital in named or units}


def _names(hospitals: Sequence[str], decision: Decision) -> str:
    return listed(map(decision.directory.name, hospitals))


@decides
def notify(command: NotifyMdu, decision: Decision) -> MduNotified:
    incident, directory, standing = decision.open_incident(), decision.directory, decision.last(MduNotified)
    if standing and standing.fact.emergency:
        raise Refused("There has already been an emergency activation. Use activate-mdu for a unit that stood down.")
    if standing and not command.emergency:
        raise Refused("The units are already on notice. Activate those that the commander chooses.")
    able = [each.id for each in directory.hospitals.values() if Capability.DECON in each.capabilities]
    group = directory.in_sectors(decision.region.mdu_sectors) if decision.region.mdu_sectors else able
    if not group:
        raise Refused(
            "No hospital here has a decontamination unit. Name their sectors under mdu_sectors in the region file."
        )
    return MduNotified(
        **command.model_dump(exclude={"at", "incident"}),
        incident=incident.id,
        hospitals=tuple(group),
        alerted=decision.not_yet_alerted(group),
    )


@decides
def acknowledge(command: AcknowledgeMdu, decision: Decision) -> MduAcknowledged | Event:
    [(hospital, unit)] = _units(decision, [command.hospital]).items()
    standing = unit.acknowledgements.get(unit.step)
    if standing and isinstance(standing.fact, MduAcknowledged):
        return standing.event
    return MduAcknowledged(incident=decision.incident.id, hospital=hospital, step=unit.step)


@decides
def report(command: ReportMdu, decision: Decision) -> MduReported:
    [hospital] = _units(decision, [command.hospital])
    return MduReported(
        incident=decision.incident.id,
        hospital=hospital,
        minutes=command.minutes,
        note=command.note,
        last=unsurveyed(decision) == [hospital],
    )


def unsurveyed(situation: Situation) -> list[str]:
    units = situation.fold(Mdu).units.items()
    return [hospital for hospital, unit in units if unit.report is None and unit.step is not MduStep.DEACTIVATION]


@decides
def brief(command: BriefCommander, decision: Decision) -> MduBriefed:
    _units(decision)
    if (missing := unsurveyed(decision)) and not command.reason:
        detail = f"No time yet from {_names(missing, decision)}. Enter each time or NEG first, or give a reason."
        raise Refused(detail, needs_reason=True)
    return MduBriefed(incident=decision.incident.id, reason=command.reason)


@decides
def activate(command: ActivateMdu, decision: Decision) -> MduActivated:
    incident, named = decision.open_incident(), _units(decision, command.hospitals)
    chosen = tuple(hospital for hospital, unit in named.items() if not unit.is_activated)
    if not chosen:
        raise Refused(f"{_names(list(named), decision)} has already been told to activate.")
    if not command.reason:
        if not decision.last(MduBriefed):
            detail = f"Tell {decision.region.wording.commander} the hospitals' times first, or give a reason."
            raise Refused(detail, needs_reason=True)
        if unable := [hospital for hospital in chosen if named[hospital].is_unable]:
            raise Refused(
                f"{_names(unable, decision)} cannot activate. Choose another, or give a reason.", needs_reason=True
            )
    return MduActivated(
        **command.model_dump(exclude={"at", "incident", "hospitals"}), incident=incident.id, hospitals=chosen
    )


@decides
def confirm_support(command: ConfirmFireSupport, decision: Decision) -> MduSupported:
    named = _units(decision, command.hospitals)
    hospitals = tuple(hospital for hospital, unit in named.items() if unit.is_activated and unit.support is None)
    if not hospitals:
        raise Refused("No activated unit is waiting for fire support. Activate one first.")
    return MduSupported(incident=decision.incident.id, hospitals=hospitals)


@decides
def deactivate(command: DeactivateMdu, decision: Decision) -> MduDeactivated:
    named = _units(decision, command.hospitals)
    hospitals = tuple(hospital for hospital, unit in named.items() if unit.step is not MduStep.DEACTIVATION)
    if not hospitals:
        raise Refused("These units have already been told to stand down. Record each acknowledgement.")
    return MduDeactivated(
        incident=decision.incident.id, hospitals=hospitals, agency=command.agency, ordered_by=command.ordered_by
    )


@decides
def note_problem(command: NoteMduProblem, decision: Decision) -> MduProblemNoted:
    named = _units(decision, [command.hospital] if command.hospital else [])
    return MduProblemNoted(
        incident=decision.incident.id,
        hospital=next(iter(named)) if command.hospital else None,
        problem=command.problem,
        resolution=command.resolution,
    )


def poll_at(situation: Situation) -> datetime | None:
    notices = situation.all(MduNotified)
    return situation.after(notices[0], situation.region.timers.mdu_poll_after) if notices else None


@watches
def overdue(situation: Situation) -> Iterator[MduEscalated | MduPolled]:
    for hospital, unit in situation.fold(Mdu).units.items():
        call = next_call(situation, hospital, unit.state, unit.orders[unit.step].event.time)
        if call and situation.has_passed(call[1]):
            yield MduEscalated(incident=situation.incident.id, hospital=hospital, step=unit.step, state=call[0])
    due = poll_at(situation)
    if due and situation.has_passed(due) and not situation.last(MduPolled) and (missing := unsurveyed(situation)):
        yield MduPolled(incident=situation.incident.id, hospitals=tuple(missing))
