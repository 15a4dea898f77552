"""Who has answered the roll."""

from cmed_model.history import NOTHING, Changes, Entry, Fold, its_hospital
from cmed_model.incident import turns_actual
from cmed_schemas.bed_polls import BedsReported
from cmed_schemas.capacity import CapacityReported
from cmed_schemas.mdu import MduAcknowledged, MduEscalated, MduReported
from cmed_schemas.messages import Event, Fact
from cmed_schemas.roll_call import AlertAcknowledged, CallState, HospitalRecalled, PhoneCallNeeded
from cmed_schemas.updates import UpdateAcknowledged


class RollCall(Fold):
    def __init__(self) -> None:
        self.acknowledgements: dict[str, Event] = {}
        self.answers: dict[str, Event] = {}
        """The first sign that each hospital heard. One that gives its counts has plainly heard."""
        self.escalated: dict[str, CallState] = {}

    def apply(self, entry: Entry[Fact]) -> Changes:
        match fact := entry.fact:
            case AlertAcknowledged():
                self.acknowledgements.setdefault(fact.hospital, entry.event)
                self.answers.setdefault(fact.hospital, entry.event)
            case CapacityReported() | BedsReported() | MduAcknowledged() | MduReported() | UpdateAcknowledged() if (
                fact.hospital and fact.hospital not in self.answers
            ):
                self.answers[fact.hospital] = entry.event
            case _ if turns_actual(fact):
                self.acknowledgements, self.answers, self.escalated = {}, {}, {}
            case HospitalRecalled():
                self.escalated[fact.hospital] = CallState.RECALLED
            case PhoneCallNeeded():
                self.escalated[fact.hospital] = CallState.PHONE
            case MduEscalated() if fact.hospital not in self.answers:
                self.escalated[fact.hospital] = fact.state
            case _:
                return NOTHING
        return its_hospital(entry)

    def state(self, hospital: str) -> CallState:
        return CallState.ACKNOWLEDGED if hospital in self.answers else self.escalated.get(hospital, CallState.CALLED)
