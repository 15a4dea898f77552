"""Samples, and the forms that they travel in."""

import io
import wave

import numpy as np
from numpy.typing import ArrayLike, NDArray

RATE = 8000
FRAME = 160
FRAME_SECONDS = FRAME / RATE
FULL_SCALE = 32768

Samples = NDArray[np.int16]

_BIAS = 132


def clipped(values: ArrayLike) -> Samples:
    return np.asarray(np.clip(np.rint(values), -FULL_SCALE, FULL_SCALE - 1), np.int16)


def silence(seconds: float) -> Samples:
    return np.zeros(round(seconds * RATE), np.int16)


def joined(*parts: Samples) -> Samples:
    return np.concatenate([silence(0), *parts])


def seconds_of(samples: Samples) -> float:
    return len(samples) / RATE


def level(samples: Samples) -> float:
    """The RMS level in dBFS, where a full-scale sine is -3."""
    power = float(np.mean(np.square(samples, dtype=np.float64))) if len(samples) else 0
    return float(10 * np.log10(max(power, 0.1) / FULL_SCALE**2))


def _compressions() -> NDArray[np.uint8]:
    """G.711: a sign, a three-bit exponent and four bits below the leading one, all inverted."""
    samples = np.arange(2**16).astype(np.int16)
    magnitude = np.minimum(np.abs(samples.astype(np.int32)) + _BIAS, FULL_SCALE - 1)
    exponent = np.frexp(magnitude)[1] - 8
    code = (samples < 0) * 0x80 | exponent << 4 | (magnitude >> (exponent + 3)) & 0x0F
    return np.asarray(code ^ 0xFF, np.uint8)


def _expansions() -> Samples:
    code = np.arange(256) ^ 0xFF
    magnitude = (((code & 0x0F) << 3) + _BIAS << (code >> 4 & 7)) - _BIAS
    return clipped(np.where(code & 0x80, -magnitude, magnitude))


_COMPRESSED, _EXPANDED = _compressions(), _expansions()


def to_mulaw(samples: Samples) -> bytes:
    return bytes(_COMPRESSED[samples])  # a negative sample counts from the end, where its code is


def from_mulaw(data: bytes) -> Samples:
    expanded: Samples = _EXPANDED[np.frombuffer(data, np.uint8)]
    return expanded


def to_pcm(samples: Samples) -> bytes:
    return samples.astype("<i2").tobytes()


def from_pcm(data: bytes) -> Samples:
    return np.frombuffer(data, "<i2").astype(np.int16)


def to_wav(samples: Samples) -> bytes:
    with wave.open(buffer := io.BytesIO(), "wb") as file:
        file.setparams((1, 2, RATE, len(samples), "NONE", ""))
        file.writeframes(samples.tobytes())
    return buffer.getvalue()


def resampled(samples: Samples, rate: int, to: int = RATE) -> Samples:
    """Keeps only what a radio carries, from 200 to 3,600 Hz."""
    # Whole fifths of a second, so that the transform is of a length with small factors.
    padded = (len(samples) * 5 // rate + 1) * rate // 5
    spectrum, hertz = np.fft.rfft(samples, padded), np.fft.rfftfreq(padded, 1 / rate)
    spectrum *= np.interp(hertz, [100, 250, 3400, 3800], [0, 1, 1, 0])
    return clipped(np.fft.irfft(spectrum, round(padded * to / rate))[: len(samples) * to // rate] * to / rate)
