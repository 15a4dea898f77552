"""The tones that come before speech."""

import numpy as np

from cmed_radio.audio.samples import FULL_SCALE, RATE, Samples, clipped, joined

PEAK = 0.4 * FULL_SCALE
RAMP = 16  # samples; a tone that starts at once clicks


def tone(seconds: float, *hertz: float) -> Samples:
    steps = np.arange(round(seconds * RATE))
    wave = np.mean([np.sin(2 * np.pi * each * steps / RATE) for each in hertz], axis=0)
    return clipped(PEAK * wave * np.minimum(1, np.minimum(steps, steps[::-1]) / RAMP))


def alert() -> Samples:
    """Steady, since some services keep a high-low tone for "evacuate"."""
    return tone(1.5, 1000)


def page(first: float, second: float) -> Samples:
    """Quick Call II, for one receiver."""
    return joined(tone(1, first), tone(3, second))


def group_page(hertz: float) -> Samples:
    return tone(8, hertz)
