"""What the hospitals have said of their inpatient beds."""

from collections import Counter, defaultdict
from collections.abc import Mapping

from cmed_model.context import QueryContext
from cmed_model.history import NOTHING, Changes, Entry, Fold, its_hospital, later
from cmed_model.incident import turns_actual
from cmed_schemas.features.bed_polls import BedsReminded, BedsReported
from cmed_schemas.messages import Fact


class Wards(Fold):
    def __init__(self) -> None:
        self.rounds: defaultdict[int, dict[str, Entry[BedsReported]]] = defaultdict(dict)
        self.reminders: defaultdict[int, Counter[str]] = defaultdict(Counter)
        self.standing: defaultdict[str, dict[str, Entry[BedsReported]]] = defaultdict(dict)
        """By hospital and category."""

    def apply(self, entry: Entry[Fact]) -> Changes:
        match fact := entry.fact:
            case BedsReported():
                if not entry.joined:  # else it answered another incident's round
                    reports = self.rounds[fact.round]
                    reports[fact.hospital] = later(reports.get(fact.hospital), entry)
                wards = self.standing[fact.hospital]
                wards |= {category: later(wards.get(category), entry) for category in fact.beds}
            case BedsReminded():
                self.reminders[fact.round][fact.hospital] += 1
            case _ if turns_actual(fact):
                self.rounds.clear()
                self.standing.clear()
            case _:
                return NOTHING
        return its_hospital(entry)


def round_reports(context: QueryContext, number: int) -> Mapping[str, Entry[BedsReported]]:
    return context.fold(Wards).rounds[number]
