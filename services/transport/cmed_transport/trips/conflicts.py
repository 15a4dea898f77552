"""Entries that cannot all be right. Each stays on the board until one of them is voided or corrected."""

from collections.abc import Iterator

from cmed_model.context import QueryContext, cached
from cmed_model.history import Entry
from cmed_model.ledger import Ledger
from cmed_model.trips import Trips
from cmed_schemas.attention import Attention, Urgency
from cmed_schemas.features.timeline import VoidEntry
from cmed_schemas.features.trips.commands import AcknowledgeInbound, RecordArrival
from cmed_schemas.messages import Fact
from cmed_schemas.words import listed
from cmed_transport.trips.doubts import TO_THE_MINUTE, journey, sharing_ambulances, still_out


@cached
def conflicts(context: QueryContext) -> tuple[Attention, ...]:
    ledger = Ledger(context)
    return (
        *_withdrawals(ledger, context),
        *_units_sent_twice(context),
        *_impossible_times(ledger, context),
        *_people_in_two_places(ledger, context),
    )


def _to_void(
    matter: str, text: str, entry: Entry[Fact], hospital: str | None, urgency: Urgency = Urgency.SOON
) -> Attention:
    item = Attention.to(VoidEntry, f"{matter}:{entry.event.id}", text, urgency, entry.event.time, hospital)
    return item.given(entry=entry.event.id)


def _withdrawals(ledger: Ledger, context: QueryContext) -> Iterator[Attention]:
    for trip, void in ledger.trips.withdrawn.items():
        if (hospital := void.fact.hospital) and context.has_passed(
            context.after(void, context.region.timers.inbound_within)
        ):
            text = f"Tell {context.directory.name(hospital)} that {void.fact.unit} is not coming."
            item = Attention.to(AcknowledgeInbound, f"withdrawn:{trip}", text, since=void.event.time, hospital=hospital)
            yield item.given(trip=trip, hospital=hospital)


def _units_sent_twice(context: QueryContext) -> Iterator[Attention]:
    fleets = [each.fold(Trips).on_the_road for each in sharing_ambulances(context)]
    own = context.fold(Trips).on_the_road.items()
    units = (
        unit for unit, trips in own if len(trips) > 1 or (len(fleets) > 1 and sum(unit in each for each in fleets) > 1)
    )
    for out in (still_out(unit, context) for unit in units):
        out.sort(key=lambda pair: pair[1].departure.order)
        if first := next((trip for incident, trip in out if incident == context.incident.id), None):
            journeys = listed([journey(trip, incident, context) for incident, trip in out[-3:]])
            text = f"{first.load.unit} left {journeys}, with no arrival between. Record one, or correct the unit."
            item = Attention.to(
                RecordArrival, f"twice:{first.id}", text, since=out[-1][1].departure.event.time, hospital=first.hospital
            )
            yield item.model_copy(update={"trip": first.id})


def _impossible_times(ledger: Ledger, context: QueryContext) -> Iterator[Attention]:
    trips, clock, name = ledger.trips, context.region.clock, context.directory.name
    remedy = "Void it, and enter it with the right time."
    for trip in trips.arrived_too_early.values():
        if trip.arrival and trips.is_too_early(trip.arrival.event.at + TO_THE_MINUTE, trip.departure):
            times = f"{clock(trip.arrival.event.at)}, and it left at {clock(trip.departure.event.at)}"
            yield _to_void(
                "time", f"The arrival of {trip.load.unit} is timed {times}. {remedy}", trip.arrival, trip.hospital
            )
    for hospital, entries in trips.walk_ins.items():
        for entry in (each for each in entries if trips.is_too_early(each.event.at)):
            text = f"A walk-in at {name(hospital)} is timed {clock(entry.event.at)}, long before the incident. {remedy}"
            yield _to_void("time", text, entry, hospital)


def _people_in_two_places(ledger: Ledger, context: QueryContext) -> Iterator[Attention]:
    name = context.directory.name
    for person in sorted(ledger.people.in_two_places, key=lambda each: each.place_in_line):
        if person.is_also_dead and person.hospital:
            death = person.deaths[0]
            text = (
                f"Tag {death.fact.tag} is both death {death.fact.number} at the scene and a {person.category} patient "
                f"of {name(person.hospital)}. Void the death, or correct the patient's tag."
            )
            yield _to_void("dead", text, death, person.hospital, Urgency.NOW)
        if person.is_counted_twice and person.last_way:
            places = listed([name(each) for each in person.course.places])
            text = f"{person.alias} is counted at {places}. Void or correct the entry that is wrong."
            yield _to_void(f"places:{person.id}", text, person.last_way.entry, person.hospital)
