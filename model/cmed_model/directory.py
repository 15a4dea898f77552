"""The region as it was last applied, its hospitals, and its neighbours' hospitals."""

import unicodedata
from collections.abc import Callable, Iterable
from datetime import datetime
from typing import cast

from cmed_model.history import Entry, Fold
from cmed_schemas.base import region_of
from cmed_schemas.messages import Fact
from cmed_schemas.problems import Forbidden, NotFound, Unreachable
from cmed_schemas.region import Hospital, Region, RegionApplied
from cmed_schemas.words import suggestion


def _alphabetical(hospital: Hospital) -> tuple[str, str]:
    letters = unicodedata.normalize("NFKD", hospital.name.casefold()).removeprefix("the ")
    return "".join(letter for letter in letters if not unicodedata.combining(letter)), hospital.id


class Roster(Fold):
    """One region's file."""

    def __init__(self) -> None:
        self.applied: Entry[RegionApplied] | None = None
        self.hospitals: dict[str, Hospital] = {}
        """Those in the region now, alphabetical by name."""
        self.known: dict[str, Hospital] = {}
        """Also those since removed, to which patients may still be on their way."""

    def apply(self, entry: Entry[Fact]) -> None:
        if isinstance(entry.fact, RegionApplied):
            self.applied = cast("Entry[RegionApplied]", entry)
            listed = sorted(entry.fact.region.hospitals, key=_alphabetical)
            if entry.neighbour:
                listed = [each.model_copy(update={"id": f"{entry.neighbour}:{each.id}"}) for each in listed]
            self.hospitals = {each.id: each for each in listed}
            self.known |= self.hospitals


class Directory:
    def __init__(self, region: str, roster_of: Callable[[str], Roster]) -> None:
        self._region = region
        self._own = roster_of(region)
        self._roster_of = roster_of
        self.applied = self._own.applied
        self.hospitals = self._own.hospitals
        """This region's own, alphabetical by name."""

    @property
    def region(self) -> Region:
        if self.applied is None:
            raise Unreachable("This centre has no region yet. Run `cmed region apply FILE`.")
        return self.applied.fact.region

    def roster(self, neighbour: str) -> Roster:
        return self._roster_of(neighbour) if neighbour else self._own

    def region_name(self, neighbour: str) -> str:
        applied = self.roster(neighbour).applied
        return applied.fact.region.name if applied else neighbour

    def find(self, hospital_id: str) -> Hospital | None:
        return self._own.known.get(hospital_id) or self.roster(region_of(hospital_id)).known.get(hospital_id)

    def hospital(self, hospital_id: str) -> Hospital:
        hospital_id = hospital_id.removeprefix(f"{self._region}:")
        if found := self.find(hospital_id):
            return found
        neighbour = region_of(hospital_id)
        hint = suggestion(hospital_id, self.roster(neighbour).hospitals)
        raise NotFound(f"There is no hospital {hospital_id} in {self.region_name(neighbour)}.{hint}")

    def own_hospital(self, hospital_id: str) -> Hospital:
        hospital = self.hospital(hospital_id)
        if neighbour := region_of(hospital.id):
            raise Forbidden(f"{hospital.name} belongs to {self.region_name(neighbour)}. Ask that region's dispatcher.")
        return hospital

    def name(self, hospital_id: str) -> str:
        return found.name if (found := self.find(hospital_id)) else hospital_id

    def clock(self, moment: datetime) -> str:
        return self.region.clock(moment)

    def in_order(self, ids: Iterable[str]) -> list[Hospital]:
        """These hospitals, alphabetical by name."""
        wanted = set(ids)
        if wanted <= self.hospitals.keys():
            return [hospital for hospital in self.hospitals.values() if hospital.id in wanted]
        return sorted((self.find(each) or _stranger(each) for each in wanted), key=_alphabetical)


def _stranger(hospital_id: str) -> Hospital:
    return Hospital.model_construct(id=hospital_id, name=hospital_id)
