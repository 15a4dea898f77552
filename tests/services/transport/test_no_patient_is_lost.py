"""Any order of commands, against a plain list of where each patient is."""

from collections import Counter
from contextlib import suppress
from dataclasses import dataclass, field

from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import Bundle, RuleBasedStateMachine, invariant, rule

from cmed_schemas.problems import Refused
from tests.support.desk import Desk, patients

HOSPITALS = ["MERCY", "STATE", "ALP"]
hospitals = st.sampled_from(HOSPITALS)
loads = st.lists(st.sampled_from(["red", "yellow", "green"]), min_size=1, max_size=3)


@dataclass
class Vehicle:
    id: str
    entry: str
    load: list
    bound_for: str
    arrivals: list = field(default_factory=list)
    """Each as the event's id, the hospital, and the step at which it happened."""
    voided: bool = False
    origin: str | None = None
    """The hospital that a transfer left, at the step `left`."""
    left: int = 0

    @property
    def hospital(self):
        return self.arrivals[-1][1] if self.arrivals else self.bound_for


def counted(tally):
    return Counter({category.value: figure for category, figure in tally.present()})


class Incident(RuleBasedStateMachine):
    vehicles = Bundle("vehicles")

    def __init__(self):
        super().__init__()
        self.desk = Desk()
        self.board = self.desk.declare()
        self.fleet, self.walk_ins, self.reports, self.sent = [], [], {}, []

    def send(self, name, **fields):
        fields["key"] = str(len(self.sent))
        event = self.board.send(name, **fields)
        self.sent.append((name, fields, event.id))
        return event

    @rule(target=vehicles, hospital=hospitals, load=loads)
    def depart(self, hospital, load):
        event = self.send(
            "record-departure", unit="Medic", hospital=hospital, patients=patients(*load), reason="Nearest"
        )
        self.fleet.append(Vehicle(event.data.trip, event.id, load, hospital))
        return self.fleet[-1]

    @rule(target=vehicles, route=st.permutations(HOSPITALS), load=loads)
    def transfer(self, route, load):
        origin, to, *_ = route
        event = self.send(
            "record-transfer", unit="Medic", hospital=origin, to=to, patients=patients(*load), reason="Surgery"
        )
        self.fleet.append(Vehicle(event.data.trip, event.id, load, to, origin=origin, left=len(self.sent)))
        return self.fleet[-1]

    @rule(vehicle=vehicles, hospital=hospitals)
    def redirect(self, vehicle, hospital):
        if not vehicle.voided:
            with suppress(Refused):
                self.send("redirect-unit", trip=vehicle.id, hospital=hospital, reason="Fuller")
                vehicle.bound_for = hospital

    @rule(vehicle=vehicles, hospital=hospitals)
    def arrive(self, vehicle, hospital):
        if not vehicle.voided:
            event = self.send("record-arrival", trip=vehicle.id, hospital=hospital)
            if not vehicle.arrivals or vehicle.hospital != hospital:
                vehicle.arrivals.append((event.id, hospital, len(self.sent)))

    @rule(vehicle=vehicles, load=loads)
    def correct(self, vehicle, load):
        if not vehicle.voided:
            self.send("correct-trip", trip=vehicle.id, patients=patients(*load))
            vehicle.load = load

    @rule(vehicle=vehicles)
    def void_the_last_word(self, vehicle):
        self.send("void-entry", entry=vehicle.arrivals.pop()[0] if vehicle.arrivals else vehicle.entry)
        vehicle.voided = vehicle.entry in self.desk.state.history(self.board.id).voided

    @rule(hospital=hospitals, load=loads)
    def walk_in(self, hospital, load):
        self.send("report-walk-ins", hospital=hospital, counts=Counter(load))
        self.walk_ins.append((hospital, load, len(self.sent)))

    @rule(hospital=hospitals, room=loads)
    def report(self, hospital, room):
        self.send("report-capacity", hospital=hospital, counts=Counter(room))
        self.reports[hospital] = room, len(self.sent)

    @rule(hospital=hospitals)
    def close_a_hospital(self, hospital):
        self.send("close-hospital", hospital=hospital, reason="No power")

    @rule()
    def close_the_incident(self):
        self.send("close-incident", reason="End of shift")

    @rule(which=st.integers(0, 50))
    def repeat(self, which):
        if self.sent:
            name, fields, event_id = self.sent[which % len(self.sent)]
            if any(
                entry.event.id == event_id and entry.event.idempotencykey == fields["key"] for entry in self.desk.log
            ):
                assert self.board.send(name, **fields).id == event_id

    def at(self, hospital, *, arrived, after=0):
        there = [each for each in self.fleet if not each.voided and each.hospital == hospital]
        if not arrived:
            return Counter(patient for each in there if not each.arrivals for patient in each.load)
        came = [(each.load, each.arrivals[-1][2]) for each in there if each.arrivals]
        came += [(load, step) for place, load, step in self.walk_ins if place == hospital]
        present = Counter(patient for load, step in came if step > after for patient in load)
        gone = (each for each in self.fleet if each.origin == hospital and each.left > after and not each.voided)
        present.subtract(patient for each in gone for patient in each.load)
        return present

    @invariant()
    def everyone_is_counted_once(self):
        views = [{row.hospital: row for row in self.board.ask(view).items} for view in ("capacity", "reconciliation")]
        for hospital in HOSPITALS:
            for rows in views:
                assert counted(rows[hospital].en_route) == self.at(hospital, arrived=False)
                assert counted(rows[hospital].received) == self.at(hospital, arrived=True)
            if hospital in self.reports:
                room, step = self.reports[hospital]
                left = Counter(room)
                left.subtract(self.at(hospital, arrived=False))
                left.subtract(self.at(hospital, arrived=True, after=step))
                assert counted(views[0][hospital].available) == left
        from_the_scene = (each.load for each in self.fleet if not (each.voided or each.origin))
        assert counted(self.board.ask("reconciliation").sent) == Counter(
            each for load in from_the_scene for each in load
        )
        listed = {trip.id: [patient.category for patient in trip.patients] for trip in self.board.ask("trips").items}
        assert listed == {each.id: each.load for each in self.fleet if not each.voided}


TestNoOrderOfCommandsLosesAPatientOrCountsOneTwice = Incident.TestCase
TestNoOrderOfCommandsLosesAPatientOrCountsOneTwice.settings = settings(
    max_examples=60, stateful_step_count=30, deadline=None, derandomize=True
)
