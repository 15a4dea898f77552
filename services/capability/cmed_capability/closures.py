"""Closing and reopening a hospital."""

from collections.abc import Iterator

from cmed_core.service import decides_under, watches_region
from cmed_model.closures import Closures, key_of_closures
from cmed_model.kinds import CLOSURES
from cmed_model.situation import Decision, Situation
from cmed_schemas.capacity import CloseHospital, HospitalClosed, HospitalReopened, ReopenHospital
from cmed_schemas.messages import Event
from cmed_schemas.problems import Invalid, Refused


def its_key(command: CloseHospital | ReopenHospital, decision: Decision) -> str:
    return key_of_closures(decision, decision.directory.own_hospital(command.hospital).id)


@decides_under(its_key)
def close(command: CloseHospital, decision: Decision) -> HospitalClosed:
    if command.until and command.until <= decision.at:
        raise Invalid.field("until", f"should be after the closure began, at {decision.region.clock(decision.at)}.")
    hospital = decision.directory.hospital(command.hospital)
    return HospitalClosed(hospital=hospital.id, incident=decision.about, reason=command.reason, until=command.until)


@decides_under(its_key)
def reopen(command: ReopenHospital, decision: Decision) -> HospitalReopened | Event:
    hospital = decision.directory.hospital(command.hospital)
    last = decision.state.history(its_key(command, decision)).fold(Closures).last.get(hospital.id)
    if last is None:
        raise Refused(f"{hospital.name} is not closed{' in this incident' if decision.about else ''}.")
    if isinstance(last.fact, HospitalReopened):
        return last.event
    if decision.at < last.event.at:
        raise Invalid.field("at", f"should be after the closure began, at {decision.region.clock(last.event.at)}.")
    return HospitalReopened(hospital=hospital.id, incident=decision.about)


@watches_region
def expired(situation: Situation) -> Iterator[tuple[str, HospitalReopened]]:
    """A closure stops counting when its time runs out. The event is so that screens and the net hear of it."""
    exercises = {each.id for each in situation.state.open_incidents() if each.is_running and not each.is_real}
    real = (key for key in situation.state.records(CLOSURES) if key.startswith(f"hospital:{situation.state.region}:"))
    for key in [*real, *exercises]:
        for hospital, entry in situation.state.history(key).fold(Closures).last.items():
            until = entry.fact.until if isinstance(entry.fact, HospitalClosed) else None
            if until and situation.has_passed(until) and not entry.neighbour:
                incident = key if key in exercises else None
                yield key, HospitalReopened(hospital=hospital, incident=incident, expired=True)
