"""What a hospital is told of the vehicles."""

from collections.abc import Iterable, Iterator

from cmed_radio.script.net import Net, words
from cmed_schemas.capacity import CapacityReported
from cmed_schemas.field import PatientTagged
from cmed_schemas.history import EntryRestored, EntryVoided
from cmed_schemas.net_control import InboundRelayed
from cmed_schemas.patients import Casualty
from cmed_schemas.triage import Capability, Tally
from cmed_schemas.trips import TripCorrected, UnitArrived, UnitDeparted, UnitRedirected, WalkInsReported
from cmed_schemas.words import counted, listed


def load_in_words(counts: Tally, patients: Iterable[Casualty]) -> str:
    needs = {need for patient in patients for need in patient.needs}
    others = listed(need.in_words for need in sorted(needs - {Capability.DECON}))
    return f"{counts.in_words()}.{' Contaminated.' * (Capability.DECON in needs)}{others and f' Needs {others}.'}"


def _due(minutes: float | None) -> str:
    return "" if minutes is None else f" About {counted(max(1, minutes), 'minute')} out."


@words.register
def _(fact: UnitDeparted, net: Net) -> Iterator[str]:
    load, due = load_in_words(fact.counts, fact.patients), _due(fact.travel_minutes)
    start = net.name(fact.origin) if fact.origin else fact.scene
    way = "left before the net opened, and is on its way" if fact.before_net else "is on its way"
    yield from net.to(
        fact.hospital,
        f"{fact.unit} {way} to you{f' from {start}' if start else ''} with {load}{due} Please acknowledge.",
    )


@words.register
def _(fact: InboundRelayed, net: Net) -> Iterator[str]:
    yield from net.to(
        fact.hospital, f"{net.centre} relays: {fact.unit} is coming with {fact.counts.in_words()}. Please acknowledge."
    )


@words.register
def _(fact: UnitRedirected, net: Net) -> Iterator[str]:
    due = _due(fact.travel_minutes)
    yield from net.to(fact.hospital, f"{fact.unit} is now coming to you with {fact.counts.in_words()}.{due}")
    yield from net.to(fact.previous, f"{fact.unit} is no longer coming to you.")
    if told := net.has(fact.hospital) + net.has(fact.previous):
        yield "Both please acknowledge." if told > 1 else "Please acknowledge."


@words.register
def _(fact: TripCorrected, net: Net) -> Iterator[str]:
    yield from net.to(fact.hospital, f"a correction: {fact.unit} carries {load_in_words(fact.counts, fact.patients)}")


@words.register
def _(fact: UnitArrived, net: Net) -> Iterator[str]:
    if fact.previous:
        there = net.name(fact.hospital)
        yield from net.to(fact.previous, f"{fact.unit} has gone to {there} and is no longer coming to you.")


@words.register
def _(fact: EntryVoided, net: Net) -> Iterator[str]:
    if fact.hospital is None:
        return
    if fact.entry_type == UnitDeparted.event_type:
        yield from net.to(fact.hospital, f"disregard {fact.unit}. It is not coming to you.")
    elif fact.entry_type in {UnitRedirected.event_type, TripCorrected.event_type}:
        yield f"All hospitals, disregard the change to {fact.unit}. It is as announced before."
    elif fact.entry_type == PatientTagged.event_type:
        yield from net.to(fact.hospital, f"disregard the change of category{f' on {fact.unit}' if fact.unit else ''}.")
    elif fact.entry_type in {CapacityReported.event_type, WalkInsReported.event_type}:
        yield from net.to_the_scene(f"disregard those counts from {net.name(fact.hospital)}.")


@words.register
def _(fact: EntryRestored, net: Net) -> Iterator[str]:
    if fact.hospital is None:
        return
    if fact.entry_type == UnitDeparted.event_type:
        yield from net.to(fact.hospital, f"a correction: {fact.unit} is coming to you after all. Please acknowledge.")
    elif fact.entry_type in {UnitRedirected.event_type, TripCorrected.event_type, PatientTagged.event_type}:
        yield f"All hospitals, the change to {fact.unit or 'that category'} stands after all."
    elif fact.entry_type in {CapacityReported.event_type, WalkInsReported.event_type}:
        yield from net.to_the_scene(f"those counts from {net.name(fact.hospital)} stand after all.")


@words.register
def _(fact: PatientTagged, net: Net) -> Iterator[str]:
    if fact.hospital and fact.was:
        who = f"a patient on {fact.unit}" if fact.unit else "a patient who walked in"
        yield from net.to(fact.hospital, f"a change: {who} was {fact.was} and is now {fact.patient.category}.")
