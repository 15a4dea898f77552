"""Net Control's own traffic, and a base hospital's."""

from collections.abc import Iterator

from cmed_radio.script.net import Net, words
from cmed_schemas.base_hospital import TransportPlanned
from cmed_schemas.net_control import (
    ClosingAdvanced,
    CountsReminded,
    CountsRequested,
    Decider,
    DeciderSet,
    Desk,
    NetTaken,
    StandbyRequested,
)
from cmed_schemas.practice import ClosingStep
from cmed_schemas.proposals import ProposalAnswered
from cmed_schemas.scenes import SceneAdded, WaitingReported
from cmed_schemas.words import counted, sentence


@words.register
def _(fact: NetTaken, _net: Net) -> Iterator[str]:
    yield f"All stations, the net is {'back ' * (fact.desk is Desk.DISPATCH)}with {fact.desk.in_words}."


@words.register
def _(fact: DeciderSet, net: Net) -> Iterator[str]:
    yield from net.to_the_scene(
        "you choose destinations." if fact.decider is Decider.SCENE else "Net Control will give destinations."
    )


@words.register
def _(fact: ProposalAnswered, net: Net) -> Iterator[str]:
    verb, why = "concur," if fact.concurred else "send", f" {sentence(fact.reason)}" if fact.reason else ""
    yield from net.to_the_scene(f"{verb} {fact.unit} to {sentence(net.name(fact.destination))}{why}")


@words.register
def _(fact: SceneAdded, _net: Net) -> Iterator[str]:
    yield f"All hospitals, there is another scene, called {fact.scene}, at {sentence(fact.location.text)}"


@words.register
def _(fact: WaitingReported, _net: Net) -> Iterator[str]:
    yield f"All hospitals, still waiting at {fact.scene or 'the scene'}: {fact.counts.in_words('nobody')}."


@words.register
def _(fact: CountsRequested, net: Net) -> Iterator[str]:
    if called := list(net.roll(fact.hospitals)):
        minutes = counted(max(1, net.region.timers.fresh_counts_within / 60), "minute")
        yield f"Fresh counts, please, within {minutes}, and at once whenever they change."
        yield from called


@words.register
def _(fact: CountsReminded, net: Net) -> Iterator[str]:
    yield from net.to(fact.hospital, f"your counts are due. How many {net.colors} can you take?")


@words.register
def _(fact: StandbyRequested, net: Net) -> Iterator[str]:
    about = f" for about {counted(fact.patients, 'patient')}" if fact.patients else ""
    place = net.situation.incident.size_up.location.text
    yield from net.to(fact.hospital, f"this is {net.centre}. Stand by{about} from {place}, and please answer.")


@words.register
def _(fact: ClosingAdvanced, _net: Net) -> Iterator[str]:
    if fact.step is ClosingStep.SCENE_CLEAR:
        yield "All hospitals, every patient has left the scene. Once all of yours are in, send your totals by colour."
    elif fact.step is ClosingStep.DEMOBILISED:
        yield "All stations, EMS has demobilised at the scene."


@words.register
def _(fact: TransportPlanned, net: Net) -> Iterator[str]:
    for hospital, counts in fact.counts.items():
        yield from net.to(hospital, f"expect {counts.in_words('no patients')}.")
