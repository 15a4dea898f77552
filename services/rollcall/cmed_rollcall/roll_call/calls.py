"""The roll: each alerted hospital answers, or is called again by itself, or is telephoned."""

from collections.abc import Iterator
from datetime import datetime

from cmed_core.service import decides, watches
from cmed_model.answers import RollCall
from cmed_model.context import CommandContext, QueryContext
from cmed_model.counts import has_enough
from cmed_model.mdu import Mdu
from cmed_schemas.base import region_of
from cmed_schemas.features.roll_call import (
    AcknowledgeAlert,
    AlertAcknowledged,
    CallState,
    HospitalRecalled,
    PhoneCallNeeded,
    RequestStandby,
    StandbyRequested,
)
from cmed_schemas.messages import Event


@decides
def acknowledge(command: AcknowledgeAlert, context: CommandContext) -> AlertAcknowledged | Event:
    hospital = context.directory.hospital(command.hospital)
    standing = context.fold(RollCall).acknowledgments.get(hospital.id)
    return standing or AlertAcknowledged(incident=context.incident.id, hospital=hospital.id)


@decides
def request_standby(command: RequestStandby, context: CommandContext) -> StandbyRequested:
    incident, hospital = context.open_incident(), context.directory.own_hospital(command.hospital)
    return StandbyRequested(
        incident=incident.id,
        hospital=hospital.id,
        alerted=context.not_yet_alerted([hospital.id]),
        patients=command.patients,
        note=command.note,
    )


def on_this_net(context: QueryContext) -> list[str]:
    """The alerted hospitals that this region calls. A neighbor calls its own."""
    return [hospital for hospital in context.incident.alerted if not region_of(hospital)]


def next_call(
    context: QueryContext, hospital: str, state: CallState, since: datetime
) -> tuple[CallState, datetime] | None:
    """What silence since a call leads to, and when."""
    timers, incident, found = context.region.timers, context.incident, context.directory.find(hospital)
    if not incident.is_running or region_of(hospital) or state in {CallState.PHONE, CallState.ACKNOWLEDGED}:
        return None
    if found and found.telephone_only:
        return CallState.PHONE, since
    if state is CallState.CALLED:
        return CallState.RECALLED, since + incident.lasting(timers.recall_after)
    return CallState.PHONE, since + incident.lasting(timers.phone_after)


@watches
def overdue(context: QueryContext) -> Iterator[HospitalRecalled | PhoneCallNeeded]:
    """Call a silent hospital again by itself, then ask for a telephone call."""
    roll_call, incident = context.fold(RollCall), context.incident
    chased_for_mdu = context.fold(Mdu).units
    for hospital in incident.alerted:
        if hospital not in roll_call.answers and hospital not in chased_for_mdu:
            call = next_call(context, hospital, roll_call.state(hospital), incident.alerted[hospital])
            if call and context.has_passed(call[1]):
                if has_enough(context):
                    return
                step = HospitalRecalled if call[0] is CallState.RECALLED else PhoneCallNeeded
                yield step(incident=incident.id, hospital=hospital)
