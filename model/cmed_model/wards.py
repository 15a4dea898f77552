"""Inpatient beds: what each hospital last reported, less those admitted since."""

from collections import Counter

from cmed_model.history import Entry
from cmed_model.situation import Situation
from cmed_model.trips import Trips
from cmed_schemas.bed_polls import BedsReported


def round_reports(situation: Situation, number: int) -> dict[str, Entry[BedsReported]]:
    reports = (entry for entry in situation.all(BedsReported) if entry.fact.round == number)
    return {entry.fact.hospital: entry for entry in sorted(reports, key=lambda entry: entry.order)}


def free_beds(situation: Situation) -> dict[str, dict[str, int]]:
    """By hospital and category. A category that a hospital has never reported is absent: unknown is not zero."""
    standing = {
        (entry.fact.hospital, category): entry
        for entry in sorted(situation.all(BedsReported), key=lambda entry: entry.order)
        for category in entry.fact.beds
    }
    trips, free = situation.fold(Trips), dict[str, dict[str, int]]()
    for (hospital, category), report in standing.items():
        since = (trip for trip in trips.to(hospital) if trip.arrival is None or trip.arrival.order > report.order)
        taken = Counter(patient.bed for trip in since for patient in trip.load.patients)
        free.setdefault(hospital, {})[category] = report.fact.beds[category] - taken[category]
    return free
