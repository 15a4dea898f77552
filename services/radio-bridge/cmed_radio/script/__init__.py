"""What is said on the net for each event, in the order of the plans: the mode, who is called, then the message.

A departure's or redirect's reason and a hospital's note are never said, since somebody may have typed a name there.
"""

import importlib
import pkgutil

from cmed_model.situation import Situation
from cmed_radio.script.net import Net, words
from cmed_schemas.messages import Event, Fact, Mode

for _topic in pkgutil.iter_modules(__path__):
    importlib.import_module(f"{__name__}.{_topic.name}")

MODES = {Mode.ACTUAL: "Actual incident.", Mode.DRILL: "This is a drill.", Mode.TEST: "This is a test."}


def has_words(fact: Fact) -> bool:
    """Whether its kind of event is ever said."""
    return words.dispatch(type(fact)) is not words.dispatch(object)


def parts(event: Event, situation: Situation) -> list[str]:
    """What follows the mode."""
    return list(words(event.data, Net(situation)))


def line(event: Event, situation: Situation) -> str | None:
    """None for an event that does not belong on this region's net."""
    said = parts(event, situation)
    return " ".join([MODES[event.mode], *said]) if said else None
