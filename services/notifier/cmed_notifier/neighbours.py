"""Asking a neighbouring region for beds. The region where it happened stays in charge; each writes its own log."""

from collections.abc import Iterator

from cmed_core.service import answers, decides
from cmed_model.closures import status_of
from cmed_model.history import Entry
from cmed_model.situation import Decision, Situation
from cmed_model.state import is_linked
from cmed_notifier.incidents import hospitals_in
from cmed_schemas.attention import Attention, Urgency
from cmed_schemas.base import region_of
from cmed_schemas.messages import Event
from cmed_schemas.neighbours import (
    AcceptAid,
    AidAccepted,
    AidDeclined,
    AidFact,
    AidRequested,
    AidRow,
    AidState,
    AidView,
    DeclineAid,
    Heard,
    ListNeighbours,
    NeighbourRow,
    NeighboursView,
    RequestAid,
    ShowAid,
)
from cmed_schemas.problems import NotFound, Refused
from cmed_schemas.words import listed

_STATES = {AidRequested: AidState.REQUESTED, AidAccepted: AidState.ACCEPTED, AidDeclined: AidState.DECLINED}


@decides
def request(command: RequestAid, decision: Decision) -> AidRequested:
    incident, neighbours = decision.in_charge(), decision.state.heard
    if command.region not in neighbours:
        raise NotFound(f"{command.region} is not a linked region. The neighbours are: {listed(neighbours) or 'none'}.")
    if not incident.is_running:
        raise Refused("This incident is not running, so no region can be asked for beds.")
    standing, name = incident.aid.get(command.region), decision.directory.region_name(command.region)
    if standing and isinstance(standing.fact, AidAccepted):
        raise Refused(f"{name} has already accepted. Its hospitals are on the board.")
    return AidRequested(
        incident=incident.id, region=command.region, name=name, patients=command.patients, note=command.note
    )


def _asked_of_us(decision: Decision) -> Entry[AidFact]:
    asked = decision.incident.aid.get(decision.state.region)
    if asked is None:
        raise Refused("Nobody has asked this region for beds in this incident.")
    if not decision.incident.is_open:
        raise Refused("This incident has closed, and needs no more beds.")
    return asked


@decides
def accept(command: AcceptAid, decision: Decision) -> AidAccepted | Event:
    asked, incident = _asked_of_us(decision), decision.incident
    alerted = tuple(each for each in hospitals_in(command.sectors, decision.directory) if each not in incident.alerted)
    if isinstance(asked.fact, AidAccepted) and not alerted:
        return asked.event
    region = decision.region
    return AidAccepted(
        incident=incident.id, region=region.id, name=region.name, sectors=command.sectors, alerted=alerted
    )


@decides
def decline(command: DeclineAid, decision: Decision) -> AidDeclined | Event:
    asked, incident, region = _asked_of_us(decision), decision.incident, decision.region
    if isinstance(asked.fact, AidDeclined):
        return asked.event
    ours = tuple(hospital for hospital in incident.alerted if not region_of(hospital))
    return AidDeclined(incident=incident.id, region=region.id, name=region.name, reason=command.reason, stood_down=ours)


def _heard(neighbour: str, situation: Situation) -> Heard:
    heard, name = situation.state.heard.get(neighbour), situation.directory.region_name(neighbour)
    return Heard(region=neighbour, name=name, linked=is_linked(heard, situation.now), heard_at=heard)


@answers
def neighbours(_query: ListNeighbours, situation: Situation) -> NeighboursView:
    still_open = [each for each in situation.state.incidents() if each.is_open and situation.account.reaches(each.id)]

    def row(neighbour: str) -> NeighbourRow:
        hospitals = tuple(situation.directory.roster(neighbour).hospitals.values())
        return NeighbourRow(
            **dict(_heard(neighbour, situation)),
            incidents=tuple(each.summary() for each in still_open if each.neighbour == neighbour),
            hospitals=hospitals,
            statuses=tuple(status_of(hospital, situation) for hospital in hospitals),
        )

    return NeighboursView(items=tuple(map(row, sorted(situation.state.heard))))


@answers
def aid(_query: ShowAid, situation: Situation) -> AidView:
    incident, state = situation.incident, situation.state
    words = (
        {incident.neighbour: incident.aid.get(state.region)}
        if incident.neighbour
        else {neighbour: incident.aid.get(neighbour) for neighbour in sorted(state.heard)}
    )
    rows = tuple(
        AidRow(
            **dict(_heard(neighbour, situation)),
            state=_STATES[type(word.fact)] if word else None,
            since=word.event.at if word else None,
            text=word.fact.told(situation.directory.name) if word else None,
        )
        for neighbour, word in words.items()
    )
    attention = [item for row in rows for item in _attention(row, situation)] if incident.is_running else []
    return AidView(items=rows, attention=tuple(attention))


def _attention(row: AidRow, situation: Situation) -> Iterator[Attention]:
    incident, matter = situation.incident, f"aid:{row.region}"
    if row.state in {AidState.REQUESTED, AidState.ACCEPTED} and not row.linked:
        text = f"The link to {row.name} is down. Pass on by telephone whatever it must know."
        yield Attention(id=f"link:{row.region}", urgency=Urgency.NOW, text=text, since=row.heard_at)
    if row.state is AidState.REQUESTED and row.since:
        if incident.neighbour:
            text = f"{row.name} asks for beds. Accept, or decline."
            yield Attention.to(AcceptAid, matter, text, Urgency.NOW, row.since)
        elif situation.has_passed(row.since + incident.lasting(situation.region.timers.phone_after)):
            text = f"{row.name} has not answered the request for beds. Telephone its dispatcher."
            yield Attention(id=matter, urgency=Urgency.NOW, text=text, since=row.since)
    elif row.state is AidState.DECLINED and not incident.neighbour:
        yield Attention(id=matter, urgency=Urgency.NOTE, text=row.text or "", since=row.since)
