"""Striking out a mistaken entry, and taking that back."""

from typing import Any

from cmed_core.service import decides
from cmed_model.history import Entry
from cmed_model.ledger import Ledger
from cmed_model.receipts import is_out_of_reach, may_void, refuse_to_erase, say_what_is_lost
from cmed_model.situation import Decision, Situation
from cmed_model.struck import fell_with_its_trip, is_struck
from cmed_model.trips import Trip, Trips
from cmed_schemas.field import PatientTagged
from cmed_schemas.history import EntryRestored, EntryVoided, RestoreEntry, VoidEntry
from cmed_schemas.messages import Event, Fact
from cmed_schemas.problems import Forbidden, NotFound, Refused
from cmed_schemas.trips import TripCorrected, UnitArrived, UnitDeparted, UnitRedirected, WalkInsReported


def trip_of(entry: Entry[Fact], situation: Situation) -> Trip | None:
    """The trip that an entry is about, unless its departure was voided."""
    trip: str | None = getattr(entry.fact, "trip", None)
    return situation.fold(Trips, trip).by_id.get(trip) if trip else None


def may_change(entry: Entry[Fact], situation: Situation) -> bool:
    """Whether this account may void the entry or, if that was done, restore it."""
    return not fell_with_its_trip(entry, situation) and may_void(situation.account, entry, trip_of(entry, situation))


def _entry(given: str, verb: str, decision: Decision) -> Entry[Fact]:
    entry = decision.history.find(given)
    if entry is None:
        raise NotFound(f"There is no entry {given} in this incident.")
    if not entry.fact.voided_by:
        raise Refused(f"An entry of the type {entry.event.type} cannot be voided. Record what is right now instead.")
    if entry.neighbour:
        region = decision.directory.region_name(entry.neighbour)
        raise Refused(f"{region} made this entry. Ask its dispatcher to {verb} it.")
    trip = trip_of(entry, decision)
    if not may_void(decision.account, entry, trip):
        there = trip and is_out_of_reach(trip, decision.account) and decision.directory.name(trip.hospital)
        why = f"{there} has already received these patients. " if there else ""
        raise Forbidden(f"{why}{decision.account.name} may not {verb} this entry. Ask the dispatcher.")
    return entry


def _naming(entry: Entry[Fact], decision: Decision) -> dict[str, Any]:
    """A departure concerns the hospital that expects it now, which after a redirect is not the one that it names."""
    fact, trip = entry.fact, trip_of(entry, decision)
    is_of_the_load = trip and isinstance(fact, UnitDeparted | TripCorrected)
    return {
        "incident": decision.incident.id,
        "entry": entry.event.id,
        "entry_type": entry.event.type,
        "hospital": trip.hospital if trip and is_of_the_load else fact.scope.hospital,
        "unit": trip.load.unit if trip else getattr(fact, "unit", None),
        "trip": getattr(fact, "trip", None),
        "summary": fact.told(decision.directory.name),
    }


@decides
def void(command: VoidEntry, decision: Decision) -> EntryVoided | Event:
    entry = _entry(command.entry, "void", decision)
    if standing := decision.history.voided.get(command.entry):
        return standing.event
    ledger = Ledger(decision)
    match fact := entry.fact:
        case UnitDeparted() if trip := trip_of(entry, decision):
            refuse_to_erase(trip, [person for person, _ in ledger.load(trip).aboard], decision)
        case WalkInsReported() | PatientTagged() if fact.patient:
            person = ledger.people.by_record[fact.patient.id]
            entries = sum(len(each.entries) for each in person.tagged) + len(person.ways)
            say_what_is_lost([person] * (entries == 1), decision)
    return EntryVoided(**_naming(entry, decision), reason=command.reason)


@decides
def restore(command: RestoreEntry, decision: Decision) -> EntryRestored | Event:
    entry = _entry(command.entry, "restore", decision)
    if (voiding := decision.history.voided.get(command.entry)) is None:
        if standing := next(
            (each for each in reversed(decision.all(EntryRestored)) if each.fact.entry == command.entry), None
        ):
            return standing.event
        raise Refused("This entry was not voided." + " Restore its trip's departure." * is_struck(entry, decision))
    fact, named = entry.fact, _naming(entry, decision)
    if isinstance(fact, UnitDeparted):
        if trip_of(entry, decision):
            raise Refused(f"Another trip has the id {fact.trip} now. Void that one first, or enter this one again.")
        named |= voiding.fact.model_dump(include={"hospital", "unit"})
        _doubt_if_entered_again(fact, voiding, decision)
    elif isinstance(fact, UnitRedirected | UnitArrived | TripCorrected) and not trip_of(entry, decision):
        raise Refused(f"The departure of {fact.unit} is voided. Restore that first.")
    return EntryRestored(**named)


def _doubt_if_entered_again(fact: UnitDeparted, voiding: Entry[Fact], decision: Decision) -> None:
    aboard = {each.id for each in fact.patients}
    for trip in decision.fold(Trips).by_id.values():
        is_alike = trip.load.unit == fact.unit or not aboard.isdisjoint(each.id for each in trip.load.patients)
        if is_alike and trip.departure.seq > voiding.seq and trip.origin == fact.origin:
            decision.doubt(f"{trip.load.unit} has been entered since. These patients may then be counted twice.")
