"""Records the advice that stood before each departure, so that a review can compare it with what was chosen."""

from collections.abc import Iterator
from typing import cast

from cmed_capability.advice import advise
from cmed_model.history import Entry, Fold
from cmed_model.situation import Situation
from cmed_model.state import State
from cmed_schemas.advice import Advice, AdviceRecorded
from cmed_schemas.messages import Fact
from cmed_schemas.problems import Invalid
from cmed_schemas.trips import UnitDeparted


class Unrecorded(Fold):
    """Departures from a scene that this region entered. One that left before the declaration had no advice."""

    def __init__(self) -> None:
        self.departures: dict[str, Entry[UnitDeparted]] = {}
        self.worked_out: dict[str, AdviceRecorded] = {}
        """A deadline is derived again before it is recorded, and a ranking is too dear to make twice."""

    def apply(self, entry: Entry[Fact]) -> None:
        match fact := entry.fact:
            case UnitDeparted() if not (entry.neighbour or entry.joined or fact.origin or fact.before_net):
                self.departures[entry.event.id] = cast("Entry[UnitDeparted]", entry)
            case AdviceRecorded():
                self.departures.pop(fact.departure, None)
                self.worked_out.pop(fact.departure, None)


def due(situation: Situation) -> Iterator[AdviceRecorded]:
    unrecorded = situation.fold(Unrecorded)
    for name, departure in list(unrecorded.departures.items()):
        if name not in unrecorded.worked_out:
            unrecorded.worked_out[name] = _compared(departure, _as_it_stood(departure, situation))
        yield unrecorded.worked_out[name]


def _compared(departure: Entry[UnitDeparted], advice: Advice) -> AdviceRecorded:
    left = departure.fact
    place = {each.hospital: (rank, each.why) for rank, each in enumerate(advice.items, 1)}
    rank, why = place.get(left.hospital, (None, None))
    return AdviceRecorded(
        incident=left.incident,
        trip=left.trip,
        departure=departure.event.id,
        chosen=left.hospital,
        first_choice=next(iter(place), None),
        rank=rank,
        why=why,
    )


def _as_it_stood(departure: Entry[UnitDeparted], situation: Situation) -> Advice:
    """From the log up to the departure, so that the answer is the same however late it is worked out."""
    before, left = State(situation.state.region), departure.fact
    before.histories = {key: history.trailing(departure.seq - 1) for key, history in situation.state.histories.items()}
    try:
        return advise(
            left.patients, left.scene, Situation(before, departure.event.time, left.incident), by_air=left.by_air
        )
    except Invalid:  # a stable evacuation's patient left with no category of bed
        return Advice(items=(), excluded=(), warnings=())
