"""Who has answered the roll."""

from cmed_model.history import NOTHING, Changes, Entry, Fold, its_hospital
from cmed_model.incident import turns_actual
from cmed_schemas.features.bed_polls import BedsReported
from cmed_schemas.features.capacity import CapacityReported
from cmed_schemas.features.mdu import MduAcknowledged, MduEscalated, MduReported
from cmed_schemas.features.roll_call import AlertAcknowledged, CallState, HospitalRecalled, PhoneCallNeeded
from cmed_schemas.features.updates import UpdateAcknowledged
from cmed_schemas.messages import Event, Fact


class RollCall(Fold):
    def __init__(self) -> None:
        self.acknowledgments: dict[str, Event] = {}
        self.answers: dict[str, Event] = {}
        """The first sign that each hospital heard. One that gives its counts has plainly heard."""
        self.escalated: dict[str, CallState] = {}

    def apply(self, entry: Entry[Fact]) -> Changes:
        match fact := entry.fact:
            case AlertAcknowledged():
                self.acknowledgments.setdefault(fact.hospital, entry.event)
                self.answers.setdefault(fact.hospital, entry.event)
            case CapacityReported() | BedsReported() | MduAcknowledged() | MduReported() | UpdateAcknowledged() if (
                fact.hospital and fact.hospital not in self.answers
            ):
                self.answers[fact.hospital] = entry.event
            case _ if turns_actual(fact):
                self.acknowledgments, self.answers, self.escalated = {}, {}, {}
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
