"""Each property is tried on seeded regions, loads and scenes. A failure names its seed."""

from dataclasses import replace
from random import Random

from cmed_capability.advice.candidates import Candidate, Scene
from cmed_capability.advice.planning import SEATS, Site, loads, plan
from cmed_capability.advice.ranking import rank
from cmed_schemas.features.incidents.declaring import IncidentType
from cmed_schemas.features.region.file import Hospital
from cmed_schemas.patients import Casualty
from cmed_schemas.triage import Capability, Tally
from tests.support.desk import Desk, region_file


class Draw(Random):
    def maybe(self, value):
        return value if self.random() < 0.7 else None

    def tally(self, most=8):
        return Tally(red=self.randint(0, most), yellow=self.randint(0, most), green=self.randint(0, most))

    def capabilities(self, most):
        return self.sample(list(Capability), self.randint(0, most))

    def load(self):
        return [
            Casualty(category=self.choice(list(SEATS)), needs=self.capabilities(2), age=self.choice([None, 4, 40]))
            for _ in range(self.randint(1, 3))
        ]

    def scene(self):
        fleet = self.maybe(self.randint(1, 20))
        return Scene(self.choice(list(IncidentType)), self.randint(0, 300), self.tally(), fleet, self.randint(0, 9))

    def candidate(self, number):
        hospital = Hospital(
            id=f"H{number}",
            name=f"Hospital {number}",
            trauma_level=self.choice([None, None, 1, 2, 4]),
            pediatric_trauma_level=self.choice([None, None, 1, 2]),
            children_only=self.random() < 0.1,
            free_standing=self.random() < 0.1,
        )
        return Candidate(
            hospital,
            self.maybe(self.randint(1, 30)),
            frozenset(self.capabilities(6)),
            reported=self.maybe(self.tally()),
            age=self.choice([0, 10, 45, 200]),
            **{field: self.tally() for field in ("most", "ahead", "received", "earlier")},
        )

    def region(self):
        return [self.candidate(number) for number in range(self.randint(2, 8))]


def draws(many):
    return ((seed, Draw(seed)) for seed in range(many))


def order(load, candidates, scene):
    return [each.candidate.hospital.id for each in rank(load, candidates, scene)]


def place(load, one, others, scene):
    ranked = order(load, [one, *others], scene)
    return ranked.index(one.hospital.id) if one.hospital.id in ranked else len(others) + 1


def test_more_room_never_lowers_a_hospitals_rank():
    for seed, draw in draws(1000):
        load, scene, (one, *others), room = draw.load(), draw.scene(), draw.region(), draw.tally(4)
        less, more = replace(one, reported=room), replace(one, reported=room + draw.tally(2))

        assert place(load, more, others, scene) <= place(load, less, others, scene), seed


def test_gaining_a_capability_that_the_load_needs_never_lowers_a_hospitals_rank():
    for seed, draw in draws(1000):
        load, scene, (one, *others) = draw.load(), draw.scene(), draw.region()
        for need in {need for patient in load for need in patient.needs} - one.capabilities:
            gained = replace(one, capabilities=one.capabilities | {need})

            assert place(load, gained, others, scene) <= place(load, one, others, scene), seed


def test_the_order_of_the_hospitals_changes_neither_the_ranking_nor_the_plan():
    for seed, draw in draws(150):
        load, scene, region = draw.load(), draw.scene(), draw.region()
        region.append(replace(region[0], hospital=region[0].hospital.model_copy(update={"id": "TWIN"})))
        shuffled = draw.sample(region, len(region))

        assert order(load, shuffled, scene) == order(load, region, scene), seed
        assert [*plan([Site(scene.waiting, shuffled)], scene, [0])] == [
            *plan([Site(scene.waiting, region)], scene, [0])
        ], seed


def test_every_load_in_the_plan_goes_where_the_ranking_would_send_it_in_its_turn():
    for seed, draw in draws(150):
        scene, region = draw.scene(), draw.region()
        site, candidates = Site(scene.waiting, region, draw.load()), {each.hospital.id: each for each in region}
        in_turn = [each for category in SEATS for each in loads(site, category)]

        for load, run in zip(in_turn, plan([site], scene, []), strict=True):
            totals = {each.candidate.hospital.id: each.total for each in rank(load, list(candidates.values()), scene)}
            assert totals[run.hospital] <= min(totals.values()) + 1e-9, seed
            aboard, chosen = Tally.of(each.category for each in load), candidates[run.hospital]
            candidates[run.hospital] = replace(chosen, ahead=chosen.ahead + aboard)
            scene = replace(scene, waiting=scene.waiting - aboard)
        assert scene.waiting.total == 0, seed


def test_missing_coordinates_reports_or_fleet_never_cause_an_error():
    for seed, draw in draws(40):
        hospitals = region_file("riverton")["hospitals"]
        desk = Desk(hospitals=[each | {"location": draw.maybe(each["location"])} for each in hospitals])
        place = draw.choice([{}, {"location": {"text": "Somewhere"}}])
        board = desk.declare(**place, patients=draw.maybe(20), ambulances=draw.choice([None, 0, 3]))
        for each in draw.sample(hospitals, draw.randint(0, 5)):
            board.report(each["id"], red=draw.randint(0, 2))
        for each in (closed := draw.sample(hospitals, draw.choice([0, 1, 4, 5]))):
            board.send("close-hospital", hospital=each["id"], reason="No power")

        advice, planned = board.advice(*(each.model_dump() for each in draw.load())), board.ask("scene-plan")

        assert len(advice.items) + len(advice.excluded) == 5, seed
        assert sum(each.counts.total for each in planned.items) == (planned.waiting.total if len(closed) < 5 else 0)
