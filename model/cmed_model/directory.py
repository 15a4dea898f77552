"""The region as it was last applied, and its hospitals."""

import unicodedata
from collections.abc import Iterable
from datetime import datetime

from cmed_model.history import Entry, Fold
from cmed_schemas.messages import Fact
from cmed_schemas.problems import NotFound, Unreachable
from cmed_schemas.region import Hospital, Region, RegionApplied
from cmed_schemas.words import suggestion


def _alphabetical(hospital: Hospital) -> tuple[str, str]:
    letters = unicodedata.normalize("NFKD", hospital.name.casefold()).removeprefix("the ")
    return "".join(letter for letter in letters if not unicodedata.combining(letter)), hospital.id


class Directory(Fold):
    def __init__(self) -> None:
        self.applied: Entry[Fact] | None = None
        self.hospitals: dict[str, Hospital] = {}
        """Those in the region now, alphabetical by name."""
        self.known: dict[str, Hospital] = {}
        """Also those since removed, to which patients may still be on their way."""

    def apply(self, entry: Entry[Fact]) -> None:
        if isinstance(entry.fact, RegionApplied):
            self.applied = entry
            self.hospitals = {each.id: each for each in sorted(entry.fact.region.hospitals, key=_alphabetical)}
            self.known |= self.hospitals

    @property
    def region(self) -> Region:
        if self.applied is None or not isinstance(self.applied.fact, RegionApplied):
            raise Unreachable("This centre has no region yet. Run `cmed region apply FILE`.")
        return self.applied.fact.region

    def hospital(self, hospital_id: str) -> Hospital:
        if found := self.known.get(hospital_id):
            return found
        hint = suggestion(hospital_id, self.hospitals)
        raise NotFound(f"There is no hospital {hospital_id} in {self.region.name}.{hint}")

    def name(self, hospital_id: str) -> str:
        return self.known[hospital_id].name if hospital_id in self.known else hospital_id

    def clock(self, moment: datetime) -> str:
        return self.region.clock(moment)

    def in_order(self, ids: Iterable[str]) -> list[Hospital]:
        """These hospitals, alphabetical by name."""
        wanted = set(ids)
        if wanted <= self.hospitals.keys():
            return [hospital for hospital in self.hospitals.values() if hospital.id in wanted]
        return sorted((self.known.get(each) or _stranger(each) for each in wanted), key=_alphabetical)


def _stranger(hospital_id: str) -> Hospital:
    return Hospital.model_construct(id=hospital_id, name=hospital_id)
