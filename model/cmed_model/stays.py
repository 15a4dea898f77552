"""A stay is the ledger's one kind of line: a patient's time at one hospital, from being sent there until sent on."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from cmed_model.history import Entry, Order
from cmed_model.merges import Way, repeated
from cmed_schemas.messages import Fact
from cmed_schemas.triage import Category


@dataclass(frozen=True, slots=True)
class Stay:
    hospital: str
    category: Category
    began: Order
    """When they set out for it, or walked in."""
    came: Order | None
    """None while they are on their way."""
    left: Order | None = None
    way: Way | None = None
    """None for people who have no record there."""
    number: int = 1
    """More than one only for a count of walk-ins."""
    bed: str | None = None
    arrival: Entry[Fact] | None = None
    unrecorded: bool = False
    """Nothing says how they came, only that they were transferred out."""

    @property
    def is_walk_in(self) -> bool:
        return not (self.unrecorded or (self.way and self.way.trip))

    @property
    def is_from_the_scene(self) -> bool:
        return bool(self.way and self.way.trip and not self.way.origin)

    @property
    def is_here(self) -> bool:
        return self.came is not None and self.left is None

    def ended_by(self, transfer: Way) -> "Stay":
        """Whoever is sent on has plainly arrived, and cannot have left before that."""
        came = self.came or transfer.entry.order
        return replace(self, came=came, left=max(came, transfer.entry.order))

    def since(self, moment: Order | None) -> int:
        """How many more beds it holds now than it did then."""
        came, left = (each is not None and (moment is None or each > moment) for each in (self.came, self.left))
        return (came - left) * self.number


@dataclass(slots=True)
class Course:
    """Where one person has been."""

    ways: list[Way] = field(default_factory=list)
    """What brought them in, and then their transfers, each from where the last one ended."""
    repeats: list[Way] = field(default_factory=list)
    """The ways that do not count."""
    stays: list[Stay] = field(default_factory=list)
    unexplained: list[Way] = field(default_factory=list)
    """Transfers from a hospital where the person's own entries do not put them."""

    @property
    def places(self) -> list[str]:
        """The hospitals whose figures hold them. More than one means that an entry is wrong."""
        return sorted(stay.hospital for stay in self.stays if stay.left is None)


def course_of(ways: Sequence[Way]) -> Course:
    course = Course(repeats=list(repeated(ways)) if len(ways) > 1 else [])
    for way in _linked(ways, course):
        course.ways.append(way)
        if way in course.repeats:
            continue
        if way.origin and (n := _open_stay(course, way.origin)) is not None:
            course.stays[n] = course.stays[n].ended_by(way)
        elif way.origin:
            course.unexplained.append(way)
        seen, patient = _seen_there(way, ways, course.repeats), way.patient
        began = way.entry.order if way.trip or not seen.came else seen.came
        course.stays.append(
            Stay(way.hospital, patient.category, began, seen.came, way=way, bed=patient.bed, arrival=seen.arrival)
        )
    return course


def _seen_there(way: Way, ways: Sequence[Way], repeats: Sequence[Way]) -> Way:
    """One who was registered at a hospital has arrived, whatever their unit has. That says nothing of a return."""
    if way.came or way is not next(each for each in ways if each.hospital == way.hospital and each not in repeats):
        return way
    return next((each for each in repeats if each.hospital == way.hospital and each.came), way)


def _open_stay(course: Course, hospital: str | None) -> int | None:
    return next((n for n, stay in enumerate(course.stays) if stay.hospital == hospital and stay.left is None), None)


def _linked(ways: Sequence[Way], so_far: Course) -> Iterator[Way]:
    """Transfers are put in order by where each began, since their times may have been typed wrongly."""
    yield from (way for way in ways if not way.origin)
    transfers = [way for way in ways if way.origin]
    while transfers:
        reached = {way.hospital for way in transfers}
        following = min(
            transfers, key=lambda way: _open_stay(so_far, way.origin) is None and 1 + (way.origin in reached)
        )
        transfers.remove(following)
        yield following
