"""The trips, with names for those who may see them, and the reconciliation."""

from collections.abc import Iterator, Mapping

from cmed_model.reconciliation import reconcile
from cmed_model.situation import Situation
from cmed_model.tags import Tags
from cmed_model.trips import Trip, Trips
from cmed_schemas.attention import Attention
from cmed_schemas.net_control import ClosingAdvanced
from cmed_schemas.practice import ClosingStep
from cmed_schemas.triage import Tally
from cmed_schemas.trips import (
    Brief,
    Diversion,
    ListTrips,
    ReconciliationRow,
    ReconciliationView,
    ReportTotals,
    ShowReconciliation,
    TripRow,
    TripState,
    TripsView,
)
from cmed_transport.attention import expected_at, needs_doing
from cmed_transport.patients import shown


def _state(trip: Trip) -> TripState:
    return TripState.ARRIVED if trip.arrival else TripState.EN_ROUTE


def _asked_for(query: ListTrips, situation: Situation) -> list[Trip]:
    hospital = query.hospital and situation.directory.hospital(query.hospital).id
    return [
        trip
        for trip in situation.fold(Trips).by_id.values()
        if hospital in (None, trip.hospital, trip.departure.fact.origin, *trip.diverted_from)
        and query.state in (None, _state(trip))
    ]


def private_references(query: ListTrips, situation: Situation) -> list[str]:
    """The private fields that this account may see."""
    allowed = (trip for trip in _asked_for(query, situation) if situation.account.sees_names_at(trip.hospital))
    held = (each for trip in allowed for each in (trip.brief, *(patient.private for patient in trip.load.patients)))
    return [reference for references in held for reference in references.values()]


def trips(query: ListTrips, situation: Situation, private: Mapping[str, str]) -> TripsView:
    watched = situation.fold(Trips).by_id.values() if situation.incident.is_running else ()
    attention = (
        item for trip in watched for item in needs_doing(trip, situation) if situation.minds(item.hospital or "")
    )
    return TripsView(
        items=tuple(_row(trip, situation, private) for trip in _asked_for(query, situation)),
        attention=tuple(item for item in attention if query.hospital in (None, item.hospital)),
    )


def _row(trip: Trip, situation: Situation, private: Mapping[str, str]) -> TripRow:
    # Asked again, since the trip may have been redirected while the names were being fetched.
    visible = private if situation.account.sees_names_at(trip.hospital) else {}
    return TripRow(
        id=trip.id,
        entry=trip.departure.event.id,
        unit=trip.load.unit,
        hospital=trip.hospital,
        state=_state(trip),
        acknowledged=bool(trip.acknowledgement or trip.arrival),
        patients=tuple(shown(patient, visible) for patient in trip.load.patients),
        counts=situation.fold(Trips).counted(trip),
        departed_at=trip.departure.event.at,
        expected_at=expected_at(trip, situation),
        arrived_at=trip.arrival.event.at if trip.arrival else None,
        diverted_from=tuple(
            Diversion(hospital=each, acknowledged=bool(ack)) for each, ack in trip.diverted_from.items()
        ),
        warnings=trip.load.warnings,
        late=trip.departure.event.late,
        scene=trip.departure.fact.scene,
        origin=trip.departure.fact.origin,
        records_aboard=trip.departure.fact.records_aboard,
        before_net=trip.departure.fact.before_net,
        by_air=trip.departure.fact.by_air,
        brief=Brief(**brief) if (brief := {k: visible[v] for k, v in trip.brief.items() if v in visible}) else None,
    )


def reconciliation(_query: ShowReconciliation, situation: Situation) -> ReconciliationView:
    rows, triage = reconcile(situation), situation.incident.size_up.triage
    sent = Tally.sum(row.sent for row in rows)
    return ReconciliationView(
        items=tuple(rows),
        balanced=all(row.balanced for row in rows),
        sent=sent,
        received=Tally.sum(row.received for row in rows),
        on_scene=triage and triage + situation.fold(Tags).retriaged() - sent,
        attention=tuple(_disagreements(rows, situation)) if situation.incident.is_running else (),
    )


def _disagreements(rows: list[ReconciliationRow], situation: Situation) -> Iterator[Attention]:
    """Totals are due once the scene is clear. Until then only a count that was given and is wrong needs anyone."""
    size_up = situation.incident.size_up
    expected = size_up.triage.total - size_up.triage.black if size_up.triage else size_up.patients
    cleared = any(entry.fact.step is ClosingStep.SCENE_CLEAR for entry in situation.all(ClosingAdvanced))
    all_in = cleared or (bool(expected) and sum(row.received.total for row in rows) >= (expected or 0))
    for row in rows:
        due = not row.en_route.total and (row.reported is not None or all_in)
        if due and not row.balanced and situation.minds(row.hospital):
            text = f"{row.name}: {'; '.join(row.gaps)}."
            yield Attention.to(ReportTotals, "totals", text, hospital=row.hospital)
