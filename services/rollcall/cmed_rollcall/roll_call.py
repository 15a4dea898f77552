"""The roll: each alerted hospital answers, or is called again by itself, or is telephoned."""

from collections.abc import Iterator
from datetime import datetime

from cmed_model.history import Entry, Fold
from cmed_model.situation import Decision, Situation
from cmed_schemas.base import region_of
from cmed_schemas.capacity import CapacityReported
from cmed_schemas.messages import Event, Fact
from cmed_schemas.roll_call import AcknowledgeAlert, AlertAcknowledged, CallState, HospitalRecalled, PhoneCallNeeded


class RollCall(Fold):
    def __init__(self) -> None:
        self.acknowledgements: dict[str, Event] = {}
        self.answers: dict[str, Event] = {}
        """The first sign that each hospital heard. One that gives its counts has plainly heard."""
        self._escalated: dict[str, CallState] = {}

    def apply(self, entry: Entry[Fact]) -> None:
        match fact := entry.fact:
            case AlertAcknowledged():
                self.acknowledgements.setdefault(fact.hospital, entry.event)
                self.answers.setdefault(fact.hospital, entry.event)
            case CapacityReported():
                self.answers.setdefault(fact.hospital, entry.event)
            case HospitalRecalled():
                self._escalated[fact.hospital] = CallState.RECALLED
            case PhoneCallNeeded():
                self._escalated[fact.hospital] = CallState.PHONE

    def state(self, hospital: str) -> CallState:
        return CallState.ACKNOWLEDGED if hospital in self.answers else self._escalated.get(hospital, CallState.CALLED)


def acknowledge(command: AcknowledgeAlert, decision: Decision) -> AlertAcknowledged | Event:
    hospital = decision.directory.hospital(command.hospital)
    standing = decision.fold(RollCall).acknowledgements.get(hospital.id)
    return standing or AlertAcknowledged(incident=decision.incident.id, hospital=hospital.id)


def on_this_net(situation: Situation) -> list[str]:
    """The alerted hospitals that this region calls. A neighbour calls its own."""
    return [hospital for hospital in situation.incident.alerted if not region_of(hospital)]


def escalates_at(situation: Situation, hospital: str, state: CallState) -> datetime | None:
    timers, incident = situation.region.timers, situation.incident
    silence = {CallState.CALLED: timers.recall_after, CallState.RECALLED: timers.phone_after}.get(state)
    return (
        incident.alerted[hospital] + incident.lasting(silence)
        if silence and incident.is_running and not region_of(hospital)
        else None
    )


def overdue(situation: Situation) -> Iterator[HospitalRecalled | PhoneCallNeeded]:
    """Call a silent hospital again by itself, then ask for a telephone call."""
    roll_call = situation.fold(RollCall)
    for hospital in on_this_net(situation):
        if hospital not in roll_call.answers:
            state = roll_call.state(hospital)
            if (due := escalates_at(situation, hospital, state)) and due <= situation.now:
                step = HospitalRecalled if state is CallState.CALLED else PhoneCallNeeded
                yield step(incident=situation.incident.id, hospital=hospital)
