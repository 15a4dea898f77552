"""What the scene is told of its trailers and task forces, and what it asks of its own units."""

from collections.abc import Iterator

from cmed_radio.script.net import Net, words
from cmed_schemas.air import AirProgressed, AirStep
from cmed_schemas.deployments import Dispatched, Moved, Step
from cmed_schemas.staging import AccountabilityCalled
from cmed_schemas.words import counted, sentence


@words.register
def _(fact: Moved, net: Net) -> Iterator[str]:
    if isinstance(fact, Dispatched):
        drive = f" It is about {counted(max(1, fact.travel_minutes), 'minute')} away." if fact.travel_minutes else ""
        yield from net.to_the_scene(f"{fact.name} is dispatched to {sentence(fact.respond_to)}{drive}")
    elif fact.step in {Step.DECLINED, Step.SILENT}:
        yield from net.to_the_scene(f"{fact.name} is not coming. The next closest will be sent.")
    elif fact.step is Step.EN_ROUTE:
        yield from net.to_the_scene(f"{fact.name} is en route.")


@words.register
def _(fact: AirProgressed, net: Net) -> Iterator[str]:
    if fact.step is not AirStep.LANDED:
        yield from net.to_the_scene(fact.in_words)


@words.register
def _(fact: AccountabilityCalled, net: Net) -> Iterator[str]:
    if net.has_the_scene:
        yield "All units at the scene, an accountability check. Give your crew's count when you hear your name."
        yield from map(sentence, fact.units)
