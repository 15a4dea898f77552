"""What is said on the net for each event, in the order of the plans: the mode, who is called, then the message.

A departure's or redirect's reason and a hospital's note are never said, since somebody may have typed a name there.
"""

from collections.abc import Iterator, Sequence
from functools import singledispatch

from cmed_model.directory import Directory
from cmed_schemas.capacity import CapacityReported, HospitalClosed, HospitalReopened, PlanActivated
from cmed_schemas.history import EntryVoided
from cmed_schemas.incidents import IncidentClosed, IncidentDeclared, IncidentType, IncidentUpdated
from cmed_schemas.messages import Event, Fact, Mode
from cmed_schemas.patients import Casualty
from cmed_schemas.roll_call import HospitalRecalled
from cmed_schemas.triage import Capability, Tally
from cmed_schemas.trips import TripCorrected, UnitArrived, UnitDeparted, UnitRedirected, WalkInsReported
from cmed_schemas.words import counted, listed, sentence

MODES = {Mode.ACTUAL: "Actual incident.", Mode.DRILL: "This is a drill.", Mode.TEST: "This is a test."}
KINDS = {
    IncidentType.HAZMAT: "hazardous materials incident",
    IncidentType.EVACUATION: "evacuation",
    IncidentType.NDMS: "National Disaster Medical System activation",
    IncidentType.OTHER: "incident",
}


def line(event: Event, directory: Directory) -> str | None:
    """None for an event that does not belong on the net."""
    words = list(_words(event.data, directory))
    return " ".join([MODES[event.mode], *words]) if words else None


def _centre(directory: Directory) -> str:
    return directory.region.call_name or f"{directory.region.name} Net Control"


def _roll(hospitals: Sequence[str], directory: Directory) -> Iterator[str]:
    minutes = counted(max(1, directory.region.timers.capacity_within / 60), "minute")
    yield f"Report how many red, yellow and green you can take within {minutes}."
    yield "Roll call follows. Answer when you hear your name."
    yield from (sentence(directory.name(hospital)) for hospital in hospitals)


def _load(counts: Tally, patients: Sequence[Casualty]) -> Iterator[str]:
    needs = {need for patient in patients for need in patient.needs}
    yield f"{counts.in_words()}."
    if Capability.DECON in needs:
        yield "Contaminated."
    if others := sorted(needs - {Capability.DECON}):
        yield f"Needs {listed(need.in_words for need in others)}."


def _due(minutes: float | None) -> Iterator[str]:
    if minutes is not None:
        yield f"About {counted(max(1, minutes), 'minute')} out."


@singledispatch
def _words(_fact: Fact, _directory: Directory) -> Iterator[str]:
    return iter(())


@_words.register
def _(fact: IncidentDeclared, directory: Directory) -> Iterator[str]:
    called = f"hospitals in {listed(fact.sectors)}" if fact.sectors else "all hospitals"
    yield f"Attention {called}, this is {_centre(directory)}. The net is open."
    kind = KINDS.get(fact.type, f"{fact.type} incident")
    yield f"{kind[0].upper()}{kind[1:]} at {sentence(fact.location.text)}"
    if fact.level:
        yield f"Level {fact.level}, about {counted(fact.patients or 0, 'patient')}."
    if fact.triage and fact.triage.total:
        yield f"Triaged so far: {fact.triage.in_words()}."
    if fact.description:
        yield sentence(fact.description)
    yield from _roll(fact.alerted, directory)


@_words.register
def _(fact: IncidentUpdated, directory: Directory) -> Iterator[str]:
    if set(fact.changed) - {"ambulances", "sectors"}:
        yield f"All hospitals, an update from {fact.location.text}."
        yield from fact.changes_in_words()
    if fact.alerted:
        yield f"More hospitals are joining the net, for the {fact.type} incident at {sentence(fact.location.text)}"
        yield from _roll(fact.alerted, directory)


@_words.register
def _(fact: HospitalRecalled, directory: Directory) -> Iterator[str]:
    yield f"{directory.name(fact.hospital)}, this is {_centre(directory)}, second call. Please answer."


@_words.register
def _(fact: CapacityReported, directory: Directory) -> Iterator[str]:
    if not fact.superseded:
        yield f"Scene, {directory.name(fact.hospital)} can take {fact.counts.in_words('nobody')}."
        yield from (f"{'It has' if has else 'No'} {each.in_words}." for each, has in fact.capabilities.items())


@_words.register
def _(fact: HospitalClosed, directory: Directory) -> Iterator[str]:
    until = f" until {directory.clock(fact.until)}" if fact.until else ""
    yield f"All units, {directory.name(fact.hospital)} is closed{until}: {sentence(fact.reason)}"


@_words.register
def _(fact: HospitalReopened, directory: Directory) -> Iterator[str]:
    yield f"All units, {directory.name(fact.hospital)} is open again."


@_words.register
def _(fact: PlanActivated, directory: Directory) -> Iterator[str]:
    if fact.active:
        yield f"{directory.name(fact.hospital)} has activated its disaster plan. This is not a closure."


@_words.register
def _(fact: UnitDeparted, directory: Directory) -> Iterator[str]:
    yield f"{directory.name(fact.hospital)}, {fact.unit} is on its way to you with"
    yield from _load(fact.counts, fact.patients)
    yield from _due(fact.travel_minutes)
    yield "Please acknowledge."


@_words.register
def _(fact: UnitRedirected, directory: Directory) -> Iterator[str]:
    yield f"{directory.name(fact.hospital)}, {fact.unit} is now coming to you with {fact.counts.in_words()}."
    yield from _due(fact.travel_minutes)
    yield f"{directory.name(fact.previous)}, {fact.unit} is no longer coming to you. Both please acknowledge."


@_words.register
def _(fact: TripCorrected, directory: Directory) -> Iterator[str]:
    yield f"{directory.name(fact.hospital)}, a correction: {fact.unit} carries"
    yield from _load(fact.counts, fact.patients)


@_words.register
def _(fact: UnitArrived, directory: Directory) -> Iterator[str]:
    if fact.previous:
        there = directory.name(fact.hospital)
        yield f"{directory.name(fact.previous)}, {fact.unit} has gone to {there} and is no longer coming to you."


@_words.register
def _(fact: WalkInsReported, directory: Directory) -> Iterator[str]:
    if fact.counts.total:
        yield f"Scene, {directory.name(fact.hospital)} has received walk-ins: {fact.counts.in_words()}."


@_words.register
def _(fact: EntryVoided, directory: Directory) -> Iterator[str]:
    if fact.hospital is None:
        return
    there = directory.name(fact.hospital)
    if fact.entry_type == UnitDeparted.event_type:
        yield f"{there}, disregard {fact.unit}. It is not coming to you."
    elif fact.entry_type in {UnitRedirected.event_type, TripCorrected.event_type}:
        yield f"All hospitals, disregard the change to {fact.unit}. It is as announced before."
    elif fact.entry_type in {CapacityReported.event_type, WalkInsReported.event_type}:
        yield f"Scene, disregard those counts from {there}."


@_words.register
def _(fact: IncidentClosed, directory: Directory) -> Iterator[str]:
    yield f"All hospitals, this is {_centre(directory)}. Your counts follow."
    for hospital, patients in fact.patients.items():
        yield f"{directory.name(hospital)}, {patients.in_words('no patients')}."
    yield "Stand down. The net is closed."
