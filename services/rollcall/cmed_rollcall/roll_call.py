"""The roll: each alerted hospital answers, or is called again by itself, or is telephoned."""

from collections.abc import Iterator
from datetime import datetime

from cmed_core.service import decides, watches
from cmed_model.answers import RollCall
from cmed_model.counts import has_enough
from cmed_model.mdu import Mdu
from cmed_model.situation import Decision, Situation
from cmed_schemas.base import region_of
from cmed_schemas.messages import Event
from cmed_schemas.net_control import RequestStandby, StandbyRequested
from cmed_schemas.net_tests import ExplainSilence, SilenceExplained
from cmed_schemas.problems import Refused
from cmed_schemas.roll_call import AcknowledgeAlert, AlertAcknowledged, CallState, HospitalRecalled, PhoneCallNeeded


@decides
def acknowledge(command: AcknowledgeAlert, decision: Decision) -> AlertAcknowledged | Event:
    hospital = decision.directory.hospital(command.hospital)
    standing = decision.fold(RollCall).acknowledgements.get(hospital.id)
    return standing or AlertAcknowledged(incident=decision.incident.id, hospital=hospital.id)


@decides
def request_standby(command: RequestStandby, decision: Decision) -> StandbyRequested:
    incident, hospital = decision.open_incident(), decision.directory.own_hospital(command.hospital)
    return StandbyRequested(
        incident=incident.id,
        hospital=hospital.id,
        alerted=decision.not_yet_alerted([hospital.id]),
        patients=command.patients,
        note=command.note,
    )


@decides
def explain(command: ExplainSilence, decision: Decision) -> SilenceExplained:
    hospital = decision.directory.hospital(command.hospital)
    if hospital.id not in decision.incident.alerted:
        raise Refused(f"{hospital.name} was not called in this incident. Choose the one that it missed.")
    return SilenceExplained(incident=decision.incident.id, hospital=hospital.id, cause=command.cause, note=command.note)


def on_this_net(situation: Situation) -> list[str]:
    """The alerted hospitals that this region calls. A neighbour calls its own."""
    return [hospital for hospital in situation.incident.alerted if not region_of(hospital)]


def next_call(
    situation: Situation, hospital: str, state: CallState, since: datetime
) -> tuple[CallState, datetime] | None:
    """What silence since a call leads to, and when."""
    timers, incident, found = situation.region.timers, situation.incident, situation.directory.find(hospital)
    if not incident.is_running or region_of(hospital) or state in {CallState.PHONE, CallState.ACKNOWLEDGED}:
        return None
    if found and found.telephone_only:
        return CallState.PHONE, since
    if state is CallState.CALLED:
        return CallState.RECALLED, since + incident.lasting(timers.recall_after)
    return CallState.PHONE, since + incident.lasting(timers.phone_after)


@watches
def overdue(situation: Situation) -> Iterator[HospitalRecalled | PhoneCallNeeded]:
    """Call a silent hospital again by itself, then ask for a telephone call."""
    roll_call, incident = situation.fold(RollCall), situation.incident
    chased_for_mdu = situation.fold(Mdu).units
    for hospital in incident.alerted:
        if hospital not in roll_call.answers and hospital not in chased_for_mdu:
            call = next_call(situation, hospital, roll_call.state(hospital), incident.alerted[hospital])
            if call and situation.has_passed(call[1]):
                if has_enough(situation):
                    return
                step = HospitalRecalled if call[0] is CallState.RECALLED else PhoneCallNeeded
                yield step(incident=incident.id, hospital=hospital)
