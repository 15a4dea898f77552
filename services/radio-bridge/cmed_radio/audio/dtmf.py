"""The tones of a keypad."""

from dataclasses import dataclass
from itertools import groupby

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from cmed_radio.audio.samples import RATE, Samples, joined, silence
from cmed_radio.audio.tones import tone

ROWS = (697, 770, 852, 941)
COLUMNS = (1209, 1336, 1477, 1633)
KEYS = "123A456B789C*0#D"

WINDOW, HOP = 160, 40
SHORTEST_KEY = 6  # hops; a tone of 50 ms fills seven or more
LONGEST_DROPOUT = 7  # hops; one lost packet empties five or six, and the 45 ms between two keys nine or more
LEAST_PURITY = 0.65  # the two tones' share of all the power, which keeps speech out
MOST_TWIST = 10.0  # between the two tones' powers
LEAST_POWER = 100.0**2

# Each tone is also sought 1.5% to either side, which is how far a keypad may be off.
_PROBES = np.outer([*ROWS, *COLUMNS], [0.985, 1, 1.015]).ravel()
_ANGLES = 2 * np.pi * np.outer(np.arange(WINDOW), _PROBES) / RATE
_BASIS = np.hstack([np.cos(_ANGLES), np.sin(_ANGLES)]).astype(np.float32)


def encode(keys: str, on: float = 0.1, off: float = 0.08) -> Samples:
    places = (divmod(KEYS.index(key), 4) for key in keys)
    return joined(*(joined(tone(on, ROWS[row], COLUMNS[column]), silence(off)) for row, column in places))


@dataclass
class _Press:
    key: int
    hops: int
    ended: int


def decode(samples: Samples) -> str:
    presses: list[_Press] = []
    position = 0
    for key, run in groupby(_key_at_each_hop(samples)):
        hops = len(list(run))
        if presses and presses[-1].key == key and position - presses[-1].ended <= LONGEST_DROPOUT:
            presses[-1] = _Press(key, presses[-1].hops + hops, position + hops)
        elif key >= 0:
            presses.append(_Press(key, hops, position + hops))
        position += hops
    return "".join(KEYS[press.key] for press in presses if press.hops >= SHORTEST_KEY)


def _key_at_each_hop(samples: Samples) -> list[int]:
    """Indexes into `KEYS`, or -1."""
    windows = sliding_window_view(np.pad(samples.astype(np.float32), WINDOW), WINDOW)[::HOP]
    parts = np.square(windows @ _BASIS).reshape(len(windows), 2, 8, 3)
    power = parts.sum(axis=1).max(axis=2) * 2 / WINDOW**2
    row, column = power[:, :4].max(axis=1), power[:, 4:].max(axis=1)
    weaker = np.minimum(row, column)
    is_key = (
        (row + column > LEAST_PURITY * windows.var(axis=1))
        & (weaker * MOST_TWIST > np.maximum(row, column))
        & (weaker > LEAST_POWER)
    )
    return [int(key) for key in np.where(is_key, power[:, :4].argmax(axis=1) * 4 + power[:, 4:].argmax(axis=1), -1)]
