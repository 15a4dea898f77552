"""The landing zone, the crew's briefing, and the way to each helipad."""

from cmed_core.service import answers, decides
from cmed_model.context import CommandContext, QueryContext
from cmed_model.journeys import starting_point
from cmed_model.plausible_places import doubt_the_place
from cmed_model.travel import bearing, flight_minutes, straight_km
from cmed_resources.air import ambulances
from cmed_resources.positions import sheets
from cmed_resources.positions.holders import written
from cmed_schemas.features.air import (
    AirView,
    Helipad,
    LandingZonePlaced,
    PlaceLandingZone,
    RequestAirAmbulance,
    ShowAir,
)
from cmed_schemas.features.incidents.declaring import Location
from cmed_schemas.features.positions import FillWorksheet
from cmed_schemas.words import noted

WORKSHEET = "mci-52"
KM_IN_A_NAUTICAL_MILE = 1.852


@decides
def place(command: PlaceLandingZone, context: CommandContext) -> LandingZonePlaced:
    doubt_the_place(command.location, context)
    return LandingZonePlaced(incident=context.incident.id, location=command.location)


def _for_a_pilot(angle: float, sides: str) -> str:
    """Degrees and decimal minutes."""
    degrees, hundredths = divmod(round(abs(angle) * 6000), 6000)
    return f"{degrees}° {hundredths / 100:05.2f}' {sides[angle < 0]}"


def _briefing(zone: Location | None, context: QueryContext) -> str:
    sheet, point = sheets.worksheets()[WORKSHEET], zone.point if zone else None
    values = written(sheet, context).values
    parts = [
        noted("Landing zone", zone.text if zone else None),
        noted("Position", f"{_for_a_pilot(point.lat, 'NS')}, {_for_a_pilot(point.lon, 'EW')}" if point else None),
        *(noted(blank.name, values.get(blank.id)) for blank in sheet.blanks if blank.id != "notes"),
    ]
    return "".join(parts).strip()


@answers
def view(_query: ShowAir, context: QueryContext) -> AirView:
    placed, start = context.last(LandingZonePlaced), starting_point(context, by_air=True)
    zone = placed.fact.location if placed else None
    helipads = (
        Helipad(
            hospital=each.id,
            name=each.name,
            nautical_miles=round(straight_km(start, each.location) / KM_IN_A_NAUTICAL_MILE, 1),
            bearing=bearing(start, each.location),
            flight_minutes=flight_minutes(start, each, context.region.travel) or 0,
        )
        for each in context.hospitals()
        if start and each.helipad and each.location
    )
    requests, is_running = ambulances.rows(context), context.incident.is_running
    return AirView(
        requests=requests,
        services=tuple(ambulances.services(context)),
        attention=tuple(
            ambulances.attention(requests, context) if is_running else ambulances.to_turn_back(requests, context)
        ),
        landing_zone=zone,
        briefing=_briefing(zone, context),
        items=tuple(sorted(helipads, key=lambda each: each.nautical_miles)),
        offers=context.offers(PlaceLandingZone, RequestAirAmbulance, FillWorksheet),
    )
