"""Opening the net, calling the roll, updates, and closing."""

from collections.abc import Iterator, Sequence

from cmed_radio.script.net import Net, words
from cmed_schemas.assessment import IncidentAssessed, PeriodStarted
from cmed_schemas.incidents import IncidentClosed, IncidentDeclared, IncidentType, IncidentUpdated, SizeUpFact
from cmed_schemas.messages import Mode
from cmed_schemas.neighbours import AidAccepted, AidDeclined
from cmed_schemas.net_tests import GAVE_WAY
from cmed_schemas.roll_call import HospitalRecalled
from cmed_schemas.updates import UpdateAnnounced
from cmed_schemas.words import counted, listed, sentence

KINDS = {
    IncidentType.HAZMAT: "hazardous materials incident",
    IncidentType.EVACUATION: "evacuation",
    IncidentType.NDMS: "National Disaster Medical System activation",
    IncidentType.OTHER: "incident",
}


def _attention(sectors: Sequence[str], net: Net) -> str:
    called = f"hospitals in {listed(sectors)}" if sectors else "all hospitals"
    return f"Attention {called}, this is {net.centre}. The net is open."


def _size_up(fact: SizeUpFact) -> Iterator[str]:
    if isinstance(fact, IncidentDeclared) and fact.scheduled:
        yield f"Monthly test of the {'federal bed count' if fact.type is IncidentType.NDMS else 'local net'}."
        return
    kind = "potential " * fact.potential + KINDS.get(fact.type, f"{fact.type} incident")
    yield f"{kind[0].upper()}{kind[1:]} at {sentence(fact.location.text)}"
    if fact.level:
        yield f"Level {fact.level}, about {counted(fact.patients or 0, 'patient')}."
    if fact.patients == 0:
        yield "No patients are expected."
    if fact.triage and fact.triage.total:
        yield f"Triaged so far: {fact.triage.in_words()}."
    if fact.description:
        yield sentence(fact.description)


def _roll(hospitals: Sequence[str], net: Net) -> Iterator[str]:
    minutes = counted(max(1, net.region.timers.capacity_within / 60), "minute")
    if net.situation.incident.wants_counts:
        yield f"Report how many {net.colors} you can take within {minutes}."
    yield "Roll call follows. Answer when you hear your name."
    yield from net.roll(hospitals)


@words.register
def _(fact: IncidentDeclared, net: Net) -> Iterator[str]:
    if net.has_the_scene:
        yield _attention(fact.sectors, net)
        yield from _size_up(fact)
        yield from _roll(fact.alerted, net)


@words.register
def _(fact: IncidentUpdated, net: Net) -> Iterator[str]:
    if set(fact.changed) - {"ambulances", "sectors"}:
        yield f"All hospitals, an update from {fact.location.text}."
        yield from fact.changes_in_words()
    if fact.alerted and net.has_the_scene:
        yield f"More hospitals are joining the net, for the {fact.type} incident at {sentence(fact.location.text)}"
        yield from _roll(fact.alerted, net)


@words.register
def _(fact: AidAccepted, net: Net) -> Iterator[str]:
    yield from net.to_the_scene(f"{fact.name} is polling {counted(len(fact.alerted), 'hospital')} for us.")
    if fact.region == net.region.id:
        incident = net.situation.incident
        yield _attention(fact.sectors, net)
        yield f"{net.situation.directory.region_name(incident.neighbour)} asks for beds."
        yield from _size_up(incident.size_up)
        yield from _roll(fact.alerted, net)


@words.register
def _(fact: AidDeclined, net: Net) -> Iterator[str]:
    if fact.stood_down:
        yield from net.to_the_scene(f"send no more patients to {fact.name}.")
        if fact.region == net.region.id:
            yield f"All hospitals, this is {net.centre}. Expect only those already on their way, then stand down."


@words.register
def _(fact: HospitalRecalled, net: Net) -> Iterator[str]:
    yield from net.to(fact.hospital, f"this is {net.centre}, second call. Please answer.")


@words.register
def _(fact: IncidentClosed, net: Net) -> Iterator[str]:
    yield f"All hospitals, this is {net.centre}."
    if fact.reason == GAVE_WAY:
        yield "The test is cancelled. Stay on the net for the actual incident."
        return
    if net.situation.incident.mode is Mode.TEST and not any(each.total for each in fact.patients.values()):
        yield "The test is over."
    else:
        yield "Your counts follow."
        for hospital, patients in fact.patients.items():
            yield from net.to(hospital, f"{patients.in_words('no patients')}.")
    yield net.region.wording.sign_off


@words.register
def _(fact: IncidentAssessed, _net: Net) -> Iterator[str]:
    yield f"All stations, a METHANE report. {fact.in_words()}"


@words.register
def _(fact: PeriodStarted, _net: Net) -> Iterator[str]:
    yield "All stations, this is a level 6 incident."
    yield f"Operational period {fact.period} begins, for {counted(fact.hours, 'hour')}."


@words.register
def _(fact: UpdateAnnounced, net: Net) -> Iterator[str]:
    yield f"Attention. {fact.kind.in_words}: {sentence(fact.text)} Acknowledge when you hear your name."
    yield from net.roll(fact.hospitals)
    if fact.to_scene and net.has_the_scene:
        yield "Scene."
