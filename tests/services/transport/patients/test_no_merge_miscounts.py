"""People are entered more than once, and their records merged and split in any order, against where each really is."""

from collections import Counter
from dataclasses import dataclass, field

import pytest
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import Bundle, RuleBasedStateMachine, invariant, rule

from tests.support.desk import Desk

pytestmark = pytest.mark.slow

HOSPITALS = ["MERCY", "STATE", "ALP"]
ROOM = 50
picks = st.integers(0, 20)


@dataclass
class Human:
    category: str
    route: list
    """The hospitals that they have been at. They are at the last."""
    records: list = field(default_factory=list)
    """The first is the true one, which their transfers name."""
    extra: dict = field(default_factory=dict)
    """For each other record, the hospital that entered it."""
    by_trip: set = field(default_factory=set)


class Incident(RuleBasedStateMachine):
    humans = Bundle("humans")

    def __init__(self):
        super().__init__()
        self.board = Desk().declare()
        self.everyone, self.into = [], {}
        for hospital in HOSPITALS:
            self.board.report(hospital, ROOM, ROOM, ROOM)

    def enter(self, human, hospital, how):
        patient = {"category": human.category}
        if how == "trip":
            event = self.board.send("record-departure", unit="Medic", hospital=hospital, patients=[patient])
            self.board.arrive(event.data.trip, hospital)
            record = event.data.patients[0].id
            human.by_trip.add(record)
        else:
            if how == "count":
                self.board.send("report-walk-ins", hospital=hospital, counts={human.category: 1})
            event = self.board.send("register-walk-in", hospital=hospital, already_counted=how == "count", **patient)
            record = event.data.patient.id
        human.records.append(record)
        return record

    @rule(
        target=humans,
        category=st.sampled_from(["red", "yellow", "green"]),
        hospital=st.sampled_from(HOSPITALS),
        how=st.sampled_from(["trip", "walk-in", "count"]),
    )
    def come(self, category, hospital, how):
        self.everyone.append(human := Human(category, [hospital]))
        self.enter(human, hospital, how)
        return human

    @rule(human=humans, how=st.sampled_from(["trip", "walk-in", "count"]))
    def be_entered_again(self, human, how):
        how = "walk-in" if how == "trip" and len(human.route) > 1 else how
        human.extra[self.enter(human, human.route[-1], how)] = human.route[-1]

    @rule(human=humans, pick=picks)
    def be_transferred(self, human, pick):
        if self.root(human.records[0]) == human.records[0]:
            here = human.route[-1]
            to = [each for each in HOSPITALS if each != here][pick % 2]
            load = [{"id": human.records[0], "category": human.category}]
            trip = self.board.send("record-transfer", hospital=here, to=to, unit="Medic", patients=load).data.trip
            self.board.arrive(trip, to)
            human.route.append(to)

    def root(self, record):
        return self.root(self.into[record]) if record in self.into else record

    @rule(human=humans, one=picks, other=picks)
    def merge(self, human, one, other):
        kept, duplicate = (self.root(human.records[each % len(human.records)]) for each in (one, other))
        has_the_journey = self.root(human.records[0]) in (kept, duplicate)
        if kept != duplicate and (has_the_journey or human.extra[kept] == human.extra[duplicate]):
            self.board.send("merge-patients", patient=kept, duplicate=duplicate)
            self.into[duplicate] = kept

    @rule(pick=picks)
    def split(self, pick):
        if self.into:
            record = list(self.into)[pick % len(self.into)]
            self.board.send("split-patient", patient=record)
            del self.into[record]

    def groups(self):
        for human in self.everyone:
            for root in {self.root(each) for each in human.records}:
                yield human, root, {each for each in human.records if self.root(each) == root}

    @invariant()
    def each_person_is_counted_once_and_each_unmerged_record_once_more(self):
        expected, sent = Counter(), 0
        for human, _, records in self.groups():
            places = {human.route[-1]} if human.records[0] in records else {human.extra[each] for each in records}
            expected.update((place, human.category) for place in places)
            sent += bool(records & human.by_trip)
        for row in self.board.ask("capacity").items:
            for category in ("red", "yellow", "green") if row.hospital in HOSPITALS else ():
                assert row.received[category] == expected[row.hospital, category]
                assert row.available[category] == ROOM - expected[row.hospital, category]
        reconciliation, patients = self.board.ask("reconciliation"), self.board.ask("patients")
        assert (reconciliation.sent.total, reconciliation.received.total) == (sent, expected.total())
        listed = {row.id: {row.id, *(each.id for each in row.merged)} for row in patients.items}
        assert listed == {root: records for _, root, records in self.groups()}
        assert patients.unregistered == 0
        at = {record: row.hospital for row in patients.items for record in listed[row.id]}
        assert [at[human.records[0]] for human in self.everyone] == [human.route[-1] for human in self.everyone]


TestNoOrderOfMergesAndSplitsMiscounts = Incident.TestCase
TestNoOrderOfMergesAndSplitsMiscounts.settings = settings(
    max_examples=40, stateful_step_count=30, deadline=None, derandomize=True
)
