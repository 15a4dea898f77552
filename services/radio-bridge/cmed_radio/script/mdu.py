"""Decontamination units."""

from collections.abc import Iterator

from cmed_radio.script.net import Net, words
from cmed_schemas.mdu import MduActivated, MduDeactivated, MduEscalated, MduNotified, MduPolled, MduReported
from cmed_schemas.roll_call import CallState
from cmed_schemas.words import counted, sentence


@words.register
def _(fact: MduNotified, net: Net) -> Iterator[str]:
    wording, place = net.region.wording, sentence(net.situation.incident.size_up.location.text)
    minutes = counted(max(1, net.region.timers.mdu_poll_after / 60), "minute")
    if fact.emergency:
        yield f"Attention hospitals, this is {net.centre} with an emergency {wording.mdu} activation."
        yield f"Hazardous materials at {place} Every hospital is to deploy and activate now."
    else:
        yield f"Attention hospitals, this is {net.centre} with a notice for your {wording.mdu}."
        yield f"Possible hazardous materials at {place}"
    yield f"In {minutes} you will be asked when you can be active. Roll call follows. Answer with {wording.mdu_answer}."
    yield from net.roll(fact.hospitals)


@words.register
def _(fact: MduEscalated, net: Net) -> Iterator[str]:
    if fact.state is CallState.RECALLED:
        yield from net.to(fact.hospital, f"second call. Please acknowledge your {net.region.wording.mdu} {fact.step}.")


@words.register
def _(fact: MduPolled, net: Net) -> Iterator[str]:
    yield f"When you hear your name, say when your {net.region.wording.mdu} can be active, or say negative."
    yield from net.roll(fact.hospitals)


@words.register
def _(fact: MduReported, net: Net) -> Iterator[str]:
    if fact.last and not any(entry.fact.emergency for entry in net.situation.all(MduNotified)):
        yield "All hospitals, the survey is complete. Stand by. Those that are chosen will be told when to activate."


@words.register
def _(fact: MduActivated, net: Net) -> Iterator[str]:
    yield f"These hospitals are to activate their {net.region.wording.mdu} now. Acknowledge when you hear your name."
    yield from net.roll(fact.hospitals)


@words.register
def _(fact: MduDeactivated, net: Net) -> Iterator[str]:
    yield f"These hospitals are to deactivate their {net.region.wording.mdu}. Acknowledge when you hear your name."
    yield from net.roll(fact.hospitals)
