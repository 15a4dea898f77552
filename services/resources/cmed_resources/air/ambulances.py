"""Asking an air ambulance service for helicopters, and following the request until they have landed."""

from collections.abc import Iterator
from math import inf

from cmed_core.service import decides
from cmed_model.air import AirRequest, air_requests
from cmed_model.context import CommandContext, QueryContext
from cmed_model.journeys import starting_point
from cmed_model.travel import LIFTING_AND_LANDING_MINUTES, straight_km
from cmed_schemas.attention import Attention, Urgency
from cmed_schemas.features.air import (
    AdvanceAirAmbulance,
    AirProgressed,
    AirRequested,
    AirRequestRow,
    AirStep,
    LandingZonePlaced,
    PlaceLandingZone,
    RequestAirAmbulance,
)
from cmed_schemas.features.region.inventory import AirService
from cmed_schemas.features.resources.views import Offer
from cmed_schemas.problems import Invalid, NotFound, Refused
from cmed_schemas.words import listed, telephone

NEXT_STEPS = {
    AirStep.ASKED: (AirStep.COMING, AirStep.DECLINED, AirStep.CANCELED),
    AirStep.COMING: (AirStep.LANDED, AirStep.DECLINED, AirStep.CANCELED),
}


def services(context: QueryContext) -> list[Offer]:
    """The one that is flying comes first, since it finds any further aircraft. One that has declined comes last."""
    zone, steps = (
        starting_point(context, by_air=True),
        {e.asked.fact.service: e.step for e in air_requests(context)},
    )

    def offer(service: AirService) -> Offer:
        km = straight_km(service.location, zone) if service.location and zone else None
        minutes = None if km is None else LIFTING_AND_LANDING_MINUTES + 60 * km / context.region.travel.air_kmh
        return Offer(
            id=service.id, name=service.name, phone=service.phone, travel_minutes=minutes and round(minutes, 1)
        )

    def preference(each: Offer) -> tuple[bool, bool, float]:
        step = steps.get(each.id)
        return step is AirStep.DECLINED, step not in {AirStep.COMING, AirStep.LANDED}, each.travel_minutes or inf

    return sorted(map(offer, context.region.resources.air_services), key=preference)


def _listed_service(given: str | None, context: QueryContext) -> AirService | None:
    known = context.region.resources.air_services
    return next((each for each in known if (given or "").casefold() in {each.id, each.name.casefold()}), None)


@decides
def request(command: RequestAirAmbulance, context: CommandContext) -> AirRequested:
    incident, zone = context.open_incident(), context.last(LandingZonePlaced)
    if (given := command.service or next((each.id for each in services(context)), None)) is None:
        raise Invalid.field("service", "is required, since the region file lists no air ambulance service.")
    service = _listed_service(given, context)
    name = service.name if service else given
    for other in (each.asked.fact for each in air_requests(context) if each.is_open):
        if other.name != name:
            context.doubt(f"{other.name} has already been asked, and finds any further aircraft itself.")
    return AirRequested(
        incident=incident.id,
        request=context.new_id("air"),
        service=service and service.id,
        name=name,
        contact=service and service.contact,
        aircraft=command.aircraft,
        landing_zone=zone and zone.fact.location.text,
        note=command.note,
    )


def _meant(given: str | None, context: CommandContext) -> AirRequest:
    known = air_requests(context)
    found = [each for each in known if (each.asked.fact.request == given if given else each.is_open)]
    if not found:
        raise NotFound("There is no such request for an air ambulance. Send request-air-ambulance first.")
    if len(found) > 1:
        ids = listed((f"{each.asked.fact.request} ({each.asked.fact.name})" for each in found), "or")
        raise Invalid.field("request", f"is required while several are open: {ids}.")
    return found[0]


@decides
def advance(command: AdvanceAirAmbulance, context: CommandContext) -> AirProgressed:
    """A helicopter may land with no answer recorded, and one that is coming may give a new time."""
    meant = _meant(command.request, context)
    asked = meant.asked.fact
    if not meant.is_open:
        raise Refused(f"The request to {asked.name} has ended: {meant.step}. Void that entry, or ask again.")
    return AirProgressed(
        incident=context.incident.id,
        request=asked.request,
        name=asked.name,
        contact=asked.contact if command.step is AirStep.CANCELED else None,
        step=command.step,
        aircraft=command.aircraft or meant.aircraft,
        eta_minutes=command.eta_minutes if command.step is AirStep.COMING else None,
        reason=command.reason,
    )


def rows(context: QueryContext) -> tuple[AirRequestRow, ...]:
    def row(each: AirRequest) -> AirRequestRow:
        asked, answer = each.asked.fact, each.answer
        service, minutes = _listed_service(asked.service, context), answer and answer.fact.eta_minutes
        return AirRequestRow(
            id=asked.request,
            name=asked.name,
            phone=service and service.phone,
            aircraft=each.aircraft,
            step=each.step,
            asked_at=each.asked.event.time,
            expected_at=answer.event.at + context.incident.lasting(60 * minutes) if answer and minutes else None,
            reason=answer and answer.fact.reason,
            next_steps=NEXT_STEPS.get(each.step, ()) if context.account.role in AdvanceAirAmbulance.roles else (),
        )

    return tuple(map(row, air_requests(context)))


def attention(requests: tuple[AirRequestRow, ...], context: QueryContext) -> Iterator[Attention]:
    overdue_after = context.incident.lasting(context.region.timers.overdue_after)
    for row in requests:
        call, matter = telephone(row.name, row.phone), f"air:{row.id}"
        if row.step is AirStep.ASKED:
            item = Attention.to(AdvanceAirAmbulance, matter, f"{call} Record its answer.", Urgency.NOW, row.asked_at)
            yield item.given(request=row.id)
        elif row.expected_at and context.has_passed(row.expected_at + overdue_after):
            item = Attention.to(AdvanceAirAmbulance, matter, f"{call} It is overdue.", Urgency.NOW, row.expected_at)
            yield item.given(request=row.id)
    if requests and (last := requests[-1]).step is AirStep.DECLINED:
        declined = {row.name for row in requests if row.step is AirStep.DECLINED}
        if other := next((each for each in services(context) if each.name not in declined), None):
            yield Attention.to(RequestAirAmbulance, "air", f"{last.name} cannot fly. Ask {other.name}.", Urgency.NOW)
    if any(row.step is AirStep.COMING for row in requests) and not context.last(LandingZonePlaced):
        yield Attention.to(PlaceLandingZone, "landing", "A helicopter is coming. Place its landing zone.", Urgency.NOW)


def to_turn_back(requests: tuple[AirRequestRow, ...], context: QueryContext) -> Iterator[Attention]:
    if (closing := context.incident.closing) is None or context.incident.merged_into:
        return
    for row in (row for row in requests if row.step in NEXT_STEPS):
        text = f"{telephone(row.name, row.phone)} The incident has closed, so turn it back."
        item = Attention.to(AdvanceAirAmbulance, f"air:{row.id}", text, Urgency.NOW, closing.event.time)
        yield item.given(request=row.id, step=AirStep.CANCELED)
