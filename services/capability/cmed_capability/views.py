"""Capacity against load."""

from collections.abc import Iterator
from datetime import datetime

from cmed_model.closures import status_of
from cmed_model.counts import counts_due
from cmed_model.journeys import minutes_to
from cmed_model.ledger import Ledger
from cmed_model.situation import Situation
from cmed_schemas.attention import Attention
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
    ledger = Ledger(situation)
    due = counts_due(situation) if situation.incident.is_running else {}
    rows = tuple(_row(hospital, ledger, due, situation) for hospital in situation.hospitals(ledger.trips.hospitals()))
    minded = (row for row in rows if situation.incident.is_running and situation.minds(row.hospital))
    attention = [item for row in minded for item in _attention(row, due.get(row.hospital), situation.now)]
    return CapacityView(items=rows, attention=tuple(attention))


def _row(hospital: Hospital, ledger: Ledger, due: dict[str, datetime], situation: Situation) -> CapacityRow:
    beds, plan, incident = ledger.beds(hospital), ledger.plan(hospital.id), situation.incident
    return CapacityRow(
        **dict(status_of(hospital, situation)),
        alerted=hospital.id in incident.alerted,
        plan_activated=plan is not None and plan.fact.active,
        reported=beds.report.fact.counts if beds.report else None,
        reported_at=beds.report.event.at if beds.report else None,
        note=beds.report.fact.standing_note if beds.report else None,
        capabilities=tuple(sorted(beds.capabilities)),
        en_route=ledger.census(hospital.id).en_route,
        received=ledger.census(hospital.id).received,
        suggested=ledger.suggested(hospital.id),
        available=beds.available,
        counts_due_at=due.get(hospital.id),
        travel_minutes=minutes_to(situation, incident.size_up.location.point, hospital),
    )


def _attention(row: CapacityRow, due: datetime | None, now: datetime) -> Iterator[Attention]:
    if due and due <= now:
        text = f"Ask {row.name} for {'fresh' if row.reported else 'its'} counts."
        yield Attention.to(ReportCapacity, "counts", text, since=due, hospital=row.hospital)
    elif row.available and (over := [f"{-room} {category}" for category, room in row.available.present() if room < 0]):
        text = f"{row.name} is {listed(over)} over what it reported. Ask for fresh counts."
        yield Attention.to(ReportCapacity, "over", text, hospital=row.hospital)
