"""Asking a neighboring region for beds. The region where it happened stays in charge; each writes its own log."""

from collections.abc import Iterator

from cmed_core.service import answers, decides
from cmed_model.closures import status_of
from cmed_model.context import CommandContext, QueryContext
from cmed_model.history import Entry
from cmed_model.state import is_linked
from cmed_notifier.incidents.declaring import hospitals_in
from cmed_schemas.attention import Attention, Urgency
from cmed_schemas.base import region_of
from cmed_schemas.features.neighbors import (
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
from cmed_schemas.messages import Event
from cmed_schemas.problems import NotFound, Refused
from cmed_schemas.words import listed

_STATES = {AidRequested: AidState.REQUESTED, AidAccepted: AidState.ACCEPTED, AidDeclined: AidState.DECLINED}


@decides
def request(command: RequestAid, context: CommandContext) -> AidRequested:
    incident, neighbors = context.in_charge(), context.state.heard
    if command.region not in neighbors:
        raise NotFound(f"{command.region} is not a linked region. The neighbors are: {listed(neighbors) or 'none'}.")
    if not incident.is_running:
        raise Refused("This incident is not running, so no region can be asked for beds.")
    standing, name = incident.aid.get(command.region), context.directory.region_name(command.region)
    if standing and isinstance(standing.fact, AidAccepted):
        raise Refused(f"{name} has already accepted. Its hospitals are on the board.")
    return AidRequested(
        incident=incident.id, region=command.region, name=name, patients=command.patients, note=command.note
    )


def _asked_of_us(context: CommandContext) -> Entry[AidFact]:
    asked = context.incident.aid.get(context.state.region)
    if asked is None:
        raise Refused("Nobody has asked this region for beds in this incident.")
    if not context.incident.is_open:
        raise Refused("This incident has closed, and needs no more beds.")
    return asked


@decides
def accept(command: AcceptAid, context: CommandContext) -> AidAccepted | Event:
    asked, incident = _asked_of_us(context), context.incident
    alerted = tuple(each for each in hospitals_in(command.sectors, context.directory) if each not in incident.alerted)
    if isinstance(asked.fact, AidAccepted) and not alerted:
        return asked.event
    region = context.region
    return AidAccepted(
        incident=incident.id, region=region.id, name=region.name, sectors=command.sectors, alerted=alerted
    )


@decides
def decline(command: DeclineAid, context: CommandContext) -> AidDeclined | Event:
    asked, incident, region = _asked_of_us(context), context.incident, context.region
    if isinstance(asked.fact, AidDeclined):
        return asked.event
    ours = tuple(hospital for hospital in incident.alerted if not region_of(hospital))
    return AidDeclined(incident=incident.id, region=region.id, name=region.name, reason=command.reason, stood_down=ours)


def _heard(neighbor: str, context: QueryContext) -> Heard:
    heard, name = context.state.heard.get(neighbor), context.directory.region_name(neighbor)
    return Heard(region=neighbor, name=name, linked=is_linked(heard, context.now), heard_at=heard)


@answers
def neighbors(_query: ListNeighbours, context: QueryContext) -> NeighboursView:
    still_open = [each for each in context.state.incidents() if each.is_open and context.account.reaches(each.id)]

    def row(neighbor: str) -> NeighbourRow:
        hospitals = tuple(context.directory.roster(neighbor).hospitals.values())
        return NeighbourRow(
            **dict(_heard(neighbor, context)),
            incidents=tuple(each.summary() for each in still_open if each.neighbor == neighbor),
            hospitals=hospitals,
            statuses=tuple(status_of(hospital, context) for hospital in hospitals),
        )

    return NeighboursView(items=tuple(map(row, sorted(context.state.heard))))


@answers
def aid(_query: ShowAid, context: QueryContext) -> AidView:
    incident, state = context.incident, context.state
    words = (
        {incident.neighbor: incident.aid.get(state.region)}
        if incident.neighbor
        else {neighbor: incident.aid.get(neighbor) for neighbor in sorted(state.heard)}
    )
    rows = tuple(
        AidRow(
            **dict(_heard(neighbor, context)),
            state=_STATES[type(word.fact)] if word else None,
            since=word.event.at if word else None,
            text=word.fact.describe(context.directory.name) if word else None,
        )
        for neighbor, word in words.items()
    )
    attention = [item for row in rows for item in _attention(row, context)] if incident.is_running else []
    return AidView(items=rows, attention=tuple(attention))


def _attention(row: AidRow, context: QueryContext) -> Iterator[Attention]:
    incident, matter = context.incident, f"aid:{row.region}"
    if row.state in {AidState.REQUESTED, AidState.ACCEPTED} and not row.linked:
        text = f"The link to {row.name} is down. Pass on by telephone whatever it must know."
        yield Attention(id=f"link:{row.region}", urgency=Urgency.NOW, text=text, since=row.heard_at)
    if row.state is AidState.REQUESTED and row.since:
        if incident.neighbor:
            text = f"{row.name} asks for beds. Accept, or decline."
            yield Attention.to(AcceptAid, matter, text, Urgency.NOW, row.since)
        elif context.has_passed(row.since + incident.lasting(context.region.timers.phone_after)):
            text = f"{row.name} has not answered the request for beds. Telephone its dispatcher."
            yield Attention(id=matter, urgency=Urgency.NOW, text=text, since=row.since)
    elif row.state is AidState.DECLINED and not incident.neighbor:
        yield Attention(id=matter, urgency=Urgency.NOTE, text=row.text or "", since=row.since)
