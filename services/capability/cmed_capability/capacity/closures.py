"""Closing and reopening a hospital."""

from collections.abc import Iterator

from cmed_core.service import decides_under, watches_region
from cmed_model.closures import Closures, key_of_closures
from cmed_model.context import CommandContext, QueryContext
from cmed_model.kinds import CLOSURES
from cmed_schemas.features.capacity import CloseHospital, HospitalClosed, HospitalReopened, ReopenHospital
from cmed_schemas.messages import Event
from cmed_schemas.problems import Invalid, Refused


def its_key(command: CloseHospital | ReopenHospital, context: CommandContext) -> str:
    return key_of_closures(context, context.directory.own_hospital(command.hospital).id)


@decides_under(its_key)
def close(command: CloseHospital, context: CommandContext) -> HospitalClosed:
    if command.until and command.until <= context.at:
        raise Invalid.field("until", f"should be after the closure began, at {context.region.clock(context.at)}.")
    hospital = context.directory.hospital(command.hospital)
    return HospitalClosed(hospital=hospital.id, incident=context.about, reason=command.reason, until=command.until)


@decides_under(its_key)
def reopen(command: ReopenHospital, context: CommandContext) -> HospitalReopened | Event:
    hospital = context.directory.hospital(command.hospital)
    last = context.state.history(its_key(command, context)).fold(Closures).last.get(hospital.id)
    if last is None:
        raise Refused(f"{hospital.name} is not closed{' in this incident' if context.about else ''}.")
    if isinstance(last.fact, HospitalReopened):
        return last.event
    if context.at < last.event.at:
        raise Invalid.field("at", f"should be after the closure began, at {context.region.clock(last.event.at)}.")
    return HospitalReopened(hospital=hospital.id, incident=context.about)


@watches_region
def expired(context: QueryContext) -> Iterator[tuple[str, HospitalReopened]]:
    """A closure stops counting when its time runs out. The event is so that screens and the net hear of it."""
    exercises = {each.id for each in context.state.open_incidents() if each.is_running and not each.is_real}
    real = (key for key in context.state.records(CLOSURES) if key.startswith(f"hospital:{context.state.region}:"))
    for key in [*real, *exercises]:
        for hospital, entry in context.state.history(key).fold(Closures).last.items():
            until = entry.fact.until if isinstance(entry.fact, HospitalClosed) else None
            if until and context.has_passed(until) and not entry.neighbor:
                incident = key if key in exercises else None
                yield key, HospitalReopened(hospital=hospital, incident=incident, expired=True)
