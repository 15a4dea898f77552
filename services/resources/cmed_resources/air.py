"""The landing zone, the crew's briefing, and the way to each helipad."""

from cmed_core.service import answers, decides
from cmed_model.journeys import starting_point
from cmed_model.plausible_places import doubt_the_place
from cmed_model.situation import Decision, Situation
from cmed_model.travel import bearing, flight_minutes, straight_km
from cmed_resources import air_ambulances, sheets
from cmed_resources.organisation import written
from cmed_schemas.air import AirView, Helipad, LandingZonePlaced, PlaceLandingZone, RequestAirAmbulance, ShowAir
from cmed_schemas.incidents import Location
from cmed_schemas.organisation import FillWorksheet
from cmed_schemas.words import noted

WORKSHEET = "mci-52"
KM_IN_A_NAUTICAL_MILE = 1.852


@decides
def place(command: PlaceLandingZone, decision: Decision) -> LandingZonePlaced:
    doubt_the_place(command.location, decision)
    return LandingZonePlaced(incident=decision.incident.id, location=command.location)


def _for_a_pilot(angle: float, sides: str) -> str:
    """Degrees and decimal minutes."""
    degrees, hundredths = divmod(round(abs(angle) * 6000), 6000)
    return f"{degrees}° {hundredths / 100:05.2f}' {sides[angle < 0]}"


def _briefing(zone: Location | None, situation: Situation) -> str:
    sheet, point = sheets.worksheets()[WORKSHEET], zone.point if zone else None
    values = written(sheet, situation).values
    parts = [
        noted("Landing zone", zone.text if zone else None),
        noted("Position", f"{_for_a_pilot(point.lat, 'NS')}, {_for_a_pilot(point.lon, 'EW')}" if point else None),
        *(noted(blank.name, values.get(blank.id)) for blank in sheet.blanks if blank.id != "notes"),
    ]
    return "".join(parts).strip()


@answers
def view(_query: ShowAir, situation: Situation) -> AirView:
    placed, start = situation.last(LandingZonePlaced), starting_point(situation, by_air=True)
    zone = placed.fact.location if placed else None
    helipads = (
        Helipad(
            hospital=each.id,
            name=each.name,
            nautical_miles=round(straight_km(start, each.location) / KM_IN_A_NAUTICAL_MILE, 1),
            bearing=bearing(start, each.location),
            flight_minutes=flight_minutes(start, each, situation.region.travel) or 0,
        )
        for each in situation.hospitals()
        if start and each.helipad and each.location
    )
    requests = air_ambulances.rows(situation)
    return AirView(
        requests=requests,
        services=tuple(air_ambulances.services(situation)),
        attention=tuple(air_ambulances.attention(requests, situation)) if situation.incident.is_running else (),
        landing_zone=zone,
        briefing=_briefing(zone, situation),
        items=tuple(sorted(helipads, key=lambda each: each.nautical_miles)),
        offers=situation.offers(PlaceLandingZone, RequestAirAmbulance, FillWorksheet),
    )
