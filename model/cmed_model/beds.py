"""The capacity ledger: each hospital's standing report, against everyone who has been sent to it since."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, cast

from cmed_model.history import Entry, Fold, History, S, later
from cmed_model.mdu import Mdu
from cmed_model.situation import Situation
from cmed_model.trips import Trips
from cmed_schemas.base import region_of
from cmed_schemas.capacity import CapacityReported, PlanActivated
from cmed_schemas.messages import Fact
from cmed_schemas.region import Hospital
from cmed_schemas.triage import Capability, Category, Tally

Report = Entry[CapacityReported]
NOBODY = Tally()


def _greatest(tallies: Sequence[Tally]) -> Tally:
    if len(tallies) == 1:
        return tallies[0]
    return Tally(**{each.value: max((tally[each] for tally in tallies), default=0) for each in Category})


class Reports(Fold):
    """What the hospitals have said in one incident."""

    def __init__(self) -> None:
        self.standing: dict[str, Report] = {}
        self.capabilities: defaultdict[str, dict[Capability, Report]] = defaultdict(dict)
        """The last report that mentioned each. A scanner that is down stays down until someone says otherwise."""
        self.most: dict[str, Tally] = {}
        """The most room that each has reported, which shows its size after its beds have filled."""
        self.plans: dict[str, Entry[PlanActivated]] = {}

    def apply(self, entry: Entry[Fact]) -> None:
        match fact := entry.fact:
            case CapacityReported():
                self.standing[fact.hospital] = later(self.standing.get(fact.hospital), entry)
                self.most[fact.hospital] = _greatest((self.most.get(fact.hospital, NOBODY), fact.counts))
                said = self.capabilities[fact.hospital]
                for capability in fact.capabilities:
                    said[capability] = later(said.get(capability), cast("Report", entry))
            case PlanActivated():
                self.plans[fact.hospital] = later(self.plans.get(fact.hospital), entry)


@dataclass(frozen=True, slots=True)
class Beds:
    """One hospital's room."""

    report: Report | None
    ahead: Tally
    """En route from any incident that shares the beds, and received since the report."""
    capabilities: frozenset[Capability]
    mdu: bool = False
    """Its mass decontamination unit is active."""
    received: Tally = NOBODY
    """Those of `ahead` who are already there."""

    @property
    def available(self) -> Tally | None:
        return self.report.fact.counts - self.ahead if self.report else None


class Ledger:
    """The reports and loads of every incident that shares beds with the one in question."""

    def __init__(self, situation: Situation) -> None:
        self._situation = situation
        self._by_region: dict[str, list[History]] = {}
        self._folded: dict[tuple[type[Fold], str], list[Any]] = {}

    def _folds(self, kind: type[S], hospital: str) -> list[S]:
        region = region_of(hospital)
        if (found := self._folded.get((kind, region))) is None:
            found = self._folded[kind, region] = [history.fold(kind) for history in self._sharing(region)]
        return found

    def _sharing(self, region: str) -> list[History]:
        state = self._situation.state
        if region not in self._by_region:
            sharing = state.sharing_beds_with(self._situation.incident, region)
            # Stable patients go to wards, and take no room in an emergency department.
            counted = (each for each in sharing if not each.is_stable_evacuation)
            self._by_region[region] = [state.history(each.id) for each in counted]
        return self._by_region[region]

    def report(self, hospital: str) -> Report | None:
        reports = (each.standing[hospital] for each in self._folds(Reports, hospital) if hospital in each.standing)
        return max(reports, key=lambda entry: entry.order, default=None)

    def plan(self, hospital: str) -> Entry[PlanActivated] | None:
        said = (each.plans[hospital] for each in self._folds(Reports, hospital) if hospital in each.plans)
        return max(said, key=lambda entry: entry.order, default=None)

    def has_active_mdu(self, hospital: str) -> bool:
        return any(mdu.is_active(hospital) for mdu in self._folds(Mdu, hospital))

    def beds(self, hospital: Hospital) -> Beds:
        report = self.report(hospital.id)
        sharing = self._folds(Trips, hospital.id)
        received = Tally.sum(trips.received(hospital.id, report) for trips in sharing)
        ahead = Tally.sum((received, *(trips.en_route(hospital.id) for trips in sharing)))
        return Beds(report, ahead, self.capabilities(hospital), self.has_active_mdu(hospital.id), received)

    def received(self, hospital: str) -> Tally:
        return Tally.sum(trips.received(hospital) for trips in self._folds(Trips, hospital))

    def most_reported(self, hospital: str) -> Tally:
        return _greatest([each.most[hospital] for each in self._folds(Reports, hospital) if hospital in each.most])

    def capabilities(self, hospital: Hospital) -> frozenset[Capability]:
        has = dict.fromkeys(hospital.capabilities, True)
        said = (
            pair
            for each in self._folds(Reports, hospital.id)
            for pair in each.capabilities.get(hospital.id, {}).items()
        )
        for capability, report in sorted(said, key=lambda pair: pair[1].order):
            has[capability] = report.fact.capabilities[capability]
        if self.has_active_mdu(hospital.id):
            has[Capability.DECON] = True
        return frozenset(capability for capability, present in has.items() if present)
