"""What the scene is told of the hospitals."""

from collections.abc import Iterator

from cmed_radio.script.net import Net, words
from cmed_schemas.capacity import CapacityReported, HospitalClosed, HospitalReopened, PlanActivated
from cmed_schemas.trips import WalkInsReported
from cmed_schemas.words import sentence


@words.register
def _(fact: CapacityReported, net: Net) -> Iterator[str]:
    if net.has_the_scene and not fact.superseded:
        yield f"Scene, {net.name(fact.hospital)} can take {fact.counts.in_words('nobody')}."
        yield from (f"{'It has' if has else 'No'} {each.in_words}." for each, has in fact.capabilities.items())


@words.register
def _(fact: HospitalClosed, net: Net) -> Iterator[str]:
    until = f" until {net.region.clock(fact.until)}" if fact.until else ""
    yield f"All units, {net.name(fact.hospital)} is closed{until}: {sentence(fact.reason)}"


@words.register
def _(fact: HospitalReopened, net: Net) -> Iterator[str]:
    yield f"All units, {net.name(fact.hospital)} is open again."


@words.register
def _(fact: PlanActivated, net: Net) -> Iterator[str]:
    if fact.active and net.situation.minds(fact.hospital):
        yield f"{net.name(fact.hospital)} has activated its disaster plan. This is not a closure."


@words.register
def _(fact: WalkInsReported, net: Net) -> Iterator[str]:
    if fact.counts.total:
        yield from net.to_the_scene(f"{net.name(fact.hospital)} has received walk-ins: {fact.counts.in_words()}.")
