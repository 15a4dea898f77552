"""Inpatient beds: what each hospital last reported, less those admitted since, plus those transferred out."""

from collections import Counter, defaultdict
from collections.abc import Mapping

from cmed_model.history import Entry, Fold, later
from cmed_model.situation import Situation
from cmed_model.trips import Trips
from cmed_schemas.bed_polls import BedsReminded, BedsReported
from cmed_schemas.messages import Fact


class Wards(Fold):
    def __init__(self) -> None:
        self.rounds: defaultdict[int, dict[str, Entry[BedsReported]]] = defaultdict(dict)
        self.reminders: defaultdict[int, Counter[str]] = defaultdict(Counter)
        self.standing: dict[tuple[str, str], Entry[BedsReported]] = {}
        """By hospital and category."""

    def apply(self, entry: Entry[Fact]) -> None:
        match fact := entry.fact:
            case BedsReported():
                reports = self.rounds[fact.round]
                reports[fact.hospital] = later(reports.get(fact.hospital), entry)
                for ward in ((fact.hospital, category) for category in fact.beds):
                    self.standing[ward] = later(self.standing.get(ward), entry)
            case BedsReminded():
                self.reminders[fact.round][fact.hospital] += 1


def round_reports(situation: Situation, number: int) -> Mapping[str, Entry[BedsReported]]:
    return situation.fold(Wards).rounds[number]


def free_beds(situation: Situation) -> dict[str, dict[str, int]]:
    """By hospital and category. A category that a hospital has never reported is absent: unknown is not zero."""
    trips, free = situation.fold(Trips), dict[str, dict[str, int]]()
    for (hospital, category), report in situation.fold(Wards).standing.items():
        came = (trip for trip in trips.to(hospital) if trip.arrival is None or trip.arrival.order > report.order)
        left = (trip for trip in trips.transfers.get(hospital, ()) if trip.departure.order > report.order)
        taken, freed = (sum(p.bed == category for trip in each for p in trip.load.patients) for each in (came, left))
        free.setdefault(hospital, {})[category] = report.fact.beds[category] - taken + freed
    return free
