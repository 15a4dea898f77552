"""Putting right what the net has already been told of an incident."""

from collections.abc import Iterator

from cmed_model.answers import RollCall
from cmed_radio.script.net import Net, words
from cmed_schemas.corrections import IncidentCancelled, IncidentReclassified, IncidentReopened, IncidentsMerged
from cmed_schemas.words import sentence


@words.register
def _(fact: IncidentReopened | IncidentReclassified, net: Net) -> Iterator[str]:
    yield f"Attention all hospitals, this is {net.centre}, with a correction."
    if isinstance(fact, IncidentReclassified):
        yield f"It is about the incident at {sentence(net.situation.incident.size_up.location.text)}"
    yield f"{fact.text} Acknowledge when you hear your name."
    yield from net.roll(fact.hospitals)


@words.register
def _(fact: IncidentCancelled, net: Net) -> Iterator[str]:
    place = net.situation.incident.size_up.location.text
    yield f"All hospitals, this is {net.centre}. The incident at {place} is canceled. It was a false alarm."
    for hospital, patients in fact.patients.items():
        if patients.total:
            yield from net.to(hospital, f"you still have {patients.in_words()}.")
    yield "Stand down."
    yield net.region.wording.sign_off


@words.register
def _(fact: IncidentsMerged, net: Net) -> Iterator[str]:
    if net.situation.incident.id == fact.incident:
        return  # it is said once, for the incident that stays open
    yield f"All hospitals, this is {net.centre}, with a correction."
    yield f"{fact.told(net.name)} Your counts and the patients sent to you stand."
    if silent := [each for each in fact.alerted if each not in net.situation.fold(RollCall).answers]:
        yield "Answer when you hear your name."
        yield from net.roll(silent)
