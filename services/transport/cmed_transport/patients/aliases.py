"""What to call a patient who has no name: two words and a number, such as Maple Anchor 42.

The number follows from the words, so any two aliases differ in at least two of their three parts and one slip of the
tongue or finger names nobody. Patients who are entered one after another differ in all three.
"""

import zlib
from collections.abc import Iterator
from itertools import count

from cmed_model.context import CommandContext
from cmed_model.history import Entry, Fold
from cmed_schemas.messages import Fact
from cmed_schemas.patients import LoggedPatient

# Neither list holds a color, an injury, or a word of the spelling alphabet. Their length is prime.
_FIRST = """
    Acorn Almond Apple Autumn Bamboo Barley Breezy Cactus Canyon Cedar Citrus Cloudy Coconut Comet Cotton Crater
    Desert Eastern Fossil Frosty Galaxy Garden Glacier Granite Harbor Harvest Island Jungle Lagoon Lunar Mango Maple
    Meadow Misty Monsoon Mountain Nutmeg Ocean Orchard Pebble Pepper Planet Prairie Pumpkin Rainbow River Spruce
    Thunder Timber Tulip Valley Volcano Walnut
""".split()  # noqa: SIM905
_SECOND = """
    Anchor Apron Balloon Banjo Basket Bicycle Blanket Bottle Bridge Bugle Button Cabin Camera Candle Canoe Castle
    Chimney Compass Crayon Curtain Domino Engine Feather Fiddle Funnel Guitar Hammock Helmet Jacket Kettle Ladder
    Lantern Magnet Mirror Napkin Paddle Pencil Piano Pillow Pocket Puzzle Ribbon Sandal Shovel Teapot Thimble
    Tractor Trumpet Umbrella Violin Wagon Whistle Window
""".split()  # noqa: SIM905
_WORDS = len(_FIRST)
DISTINCT = _WORDS**2
"""So many in an incident keep the promise above. Later ones are told apart by a longer number."""


def alias(start: int, n: int) -> str:
    lap, place = divmod(n, DISTINCT)
    row, first = divmod((start + place) % DISTINCT, _WORDS)
    second = (row + 7 * first) % _WORDS
    return f"{_FIRST[first]} {_SECOND[second]} {100 * lap + 20 + (first + 3 * second) % _WORDS}"


class Aliases(Fold):
    takes_voided = True  # such an alias may be on a wristband

    def __init__(self) -> None:
        self.used: set[str | None] = set()

    def apply(self, entry: Entry[Fact]) -> None:
        fields = vars(entry.fact)
        held = fields.get("patients") or fields.get("patient")
        self.used.update(
            each.alias for each in (held if isinstance(held, tuple) else (held,)) if isinstance(each, LoggedPatient)
        )


def unused_aliases(context: CommandContext) -> Iterator[str]:
    """Each region starts elsewhere."""
    used = context.fold(Aliases).used
    start = zlib.crc32(f"{context.state.region} {context.incident.id}".encode())
    return (made for n in count(len(used)) if (made := alias(start, n)) not in used)
