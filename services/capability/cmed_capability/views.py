"""Capacity against load."""

from collections.abc import Iterator

from cmed_model.beds import Ledger
from cmed_model.closures import status_of
from cmed_model.situation import Situation
from cmed_model.travel import travel_minutes
from cmed_model.trips import Trips
from cmed_schemas.attention import Attention, Urgency
from cmed_schemas.base import region_of
from cmed_schemas.capacity import (
    CapacityRow,
    CapacityView,
    HospitalsView,
    ListHospitals,
    ReportCapacity,
    ShowCapacity,
)
from cmed_schemas.region import Hospital
from cmed_schemas.words import listed


def hospitals(_query: ListHospitals, situation: Situation) -> HospitalsView:
    return HospitalsView(items=tuple(status_of(each, situation) for each in situation.directory.hospitals.values()))


def capacity(_query: ShowCapacity, situation: Situation) -> CapacityView:
    ledger, trips = Ledger(situation), situation.fold(Trips)
    rows = tuple(_row(hospital, ledger, trips, situation) for hospital in situation.hospitals(trips.hospitals()))
    minded = (row for row in rows if situation.incident.is_running and situation.minds(row.hospital))
    attention = [item for row in minded for item in _attention(row, situation)]
    return CapacityView(items=rows, attention=tuple(attention))


def _row(hospital: Hospital, ledger: Ledger, trips: Trips, situation: Situation) -> CapacityRow:
    beds, plan, incident = ledger.beds(hospital), ledger.plan(hospital.id), situation.incident
    return CapacityRow(
        **dict(status_of(hospital, situation)),
        alerted=hospital.id in incident.alerted,
        plan_activated=plan is not None and plan.fact.active,
        reported=beds.report.fact.counts if beds.report else None,
        reported_at=beds.report.event.at if beds.report else None,
        note=beds.report.fact.note if beds.report else None,
        capabilities=tuple(sorted(beds.capabilities)),
        en_route=trips.en_route(hospital.id),
        received=trips.received(hospital.id),
        available=beds.available,
        travel_minutes=travel_minutes(incident.size_up.location.point, hospital.location, situation.region.travel),
    )


def _attention(row: CapacityRow, situation: Situation) -> Iterator[Attention]:
    incident, asked = situation.incident, ReportCapacity.request_name
    if row.available is None:
        if row.alerted and not row.closed and not region_of(row.hospital):
            due = incident.alerted[row.hospital] + incident.lasting(situation.region.timers.capacity_within)
            if due <= situation.now:
                text = f"Ask {row.name} for its counts."
                yield Attention(
                    id=f"counts:{row.hospital}",
                    urgency=Urgency.SOON,
                    text=text,
                    since=due,
                    hospital=row.hospital,
                    command=asked,
                )
    elif over := [f"{-room} {category}" for category, room in row.available.present() if room < 0]:
        text = f"{row.name} is {listed(over)} over what it reported. Ask for fresh counts."
        yield Attention(
            id=f"over:{row.hospital}", urgency=Urgency.SOON, text=text, hospital=row.hospital, command=asked
        )
