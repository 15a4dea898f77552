"""What is said on the net for each event, in the order of the plans: the mode, who is called, then the message.

A departure's or redirect's reason and a hospital's note are never said, since somebody may have typed a name there.
"""

import importlib
import pkgutil

from cmed_model.situation import Situation
from cmed_radio.script.net import Net, words
from cmed_schemas.messages import Event, Mode

for _topic in pkgutil.iter_modules(__path__):
    importlib.import_module(f"{__name__}.{_topic.name}")

MODES = {Mode.ACTUAL: "Actual incident.", Mode.DRILL: "This is a drill.", Mode.TEST: "This is a test."}


def line(event: Event, situation: Situation) -> str | None:
    """None for an event that does not belong on this region's net."""
    said = list(words(event.data, Net(situation)))
    return " ".join([MODES[event.mode], *said]) if said else None
