"""MDC-1200: the burst in which a radio gives its id.

A burst is a leader, 40 bits of sync and 112 coded bits, at 1,200 a second. A bit that equals the one before is a cycle
of 1,200 Hz, and one that differs is a cycle and a half of 1,800 Hz. So at the end of each bit the wave's phase is the
bit itself, and the sync word gives the phase to compare with.
"""

import numpy as np
from numpy.typing import NDArray

from cmed_radio.audio.samples import RATE, Samples, clipped
from cmed_radio.audio.tones import PEAK

Bits = NDArray[np.uint8]

BAUD = 1200
CENTER_HERTZ = 1500
LEADER = bytes([0x55] * 7)
SYNC = bytes.fromhex("07092a446f")
UNIT_ID, AT_KEY_UP = 0x01, 0x80
TAPS = (0, 2, 5, 6)
DATA_BITS = 56
STEPS = 4  # readings for each bit
LEAST_MATCH = 0.7
MOST_TRIES = 16

_SYNC_SIGNS = np.unpackbits(np.frombuffer(SYNC, np.uint8)) * 2.0 - 1
_BURST_BITS = len(_SYNC_SIGNS) + 2 * DATA_BITS


def _crc(data: bytes) -> bytes:
    register = 0
    for byte in data:
        register ^= byte
        for _ in range(8):
            register = register >> 1 ^ (0x8408 if register & 1 else 0)
    return (register ^ 0xFFFF).to_bytes(2, "little")


def _parity(data: Bits) -> Bits:
    return (np.convolve(data, np.bincount(TAPS))[:DATA_BITS] % 2).astype(np.uint8)


def codeword(unit: int) -> bytes:
    """Seven bytes of data and seven of parity, before they are interleaved."""
    message = bytes([UNIT_ID, AT_KEY_UP]) + unit.to_bytes(2)
    data = message + _crc(message) + b"\0"
    parity = _parity(np.unpackbits(np.frombuffer(data, np.uint8), bitorder="little"))
    return data + np.packbits(parity, bitorder="little").tobytes()


def encode(unit: int) -> Samples:
    coded = np.unpackbits(np.frombuffer(codeword(unit), np.uint8), bitorder="little")
    bits = np.concatenate([np.unpackbits(np.frombuffer(LEADER + SYNC, np.uint8)), coded.reshape(16, 7).T.ravel()])
    cycles = np.concatenate([[0], np.cumsum(np.where(np.diff(bits, prepend=0) != 0, 1.5, 1))])
    moments = np.arange(len(bits) * RATE // BAUD) * BAUD / RATE
    return clipped(PEAK * np.sin(2 * np.pi * np.interp(moments, np.arange(len(cycles)), cycles)))


def decode(samples: Samples) -> int | None:
    """The unit id in the clearest burst whose checksum holds."""
    readings = _readings(np.pad(samples, 40))
    starts = len(readings) - STEPS * _BURST_BITS
    if starts <= 0:
        return None
    match, power = np.zeros(starts, complex), np.ones(starts)
    for index, sign in enumerate(_SYNC_SIGNS):
        shifted = readings[index * STEPS :][:starts]
        match += sign * shifted
        power += np.abs(shifted) ** 2
    likeness = np.abs(match) / np.sqrt(power * len(_SYNC_SIGNS))
    for start in np.argsort(-likeness)[:MOST_TRIES]:
        if likeness[start] < LEAST_MATCH:
            break
        burst = readings[start::STEPS][len(_SYNC_SIGNS) : _BURST_BITS]
        data = _corrected(((burst * match[start].conjugate()).real > 0).astype(np.uint8).reshape(7, 16).T.ravel())
        if data[0] == UNIT_ID and data[4:6] == _crc(data[:4]):
            return int.from_bytes(data[2:4])
    return None


def _readings(samples: Samples) -> NDArray[np.complex128]:
    """The wave's strength and phase, through a filter two bits long."""
    times = np.arange(len(samples)) / RATE
    pulse = np.cos(np.arange(-6, 7) * BAUD / RATE * np.pi / 2)
    lowered = np.convolve(samples * np.exp(-2j * np.pi * CENTER_HERTZ * times), pulse, "same")
    wanted = np.arange(0, times[-1], 1 / (BAUD * STEPS))
    return np.asarray(np.interp(wanted, times, lowered) * np.exp(2j * np.pi * CENTER_HERTZ * wanted), np.complex128)


def _corrected(coded: Bits) -> bytes:
    """Each data bit is in four parity checks, and is wrong if three of them fail."""
    data = coded[:DATA_BITS].copy()
    failed = _parity(data) ^ coded[DATA_BITS:]
    for index in range(DATA_BITS - TAPS[-1]):
        checks = np.add(TAPS, index)
        if failed[checks].sum() >= 3:
            data[index] ^= 1
            failed[checks] ^= 1
    return np.packbits(data, bitorder="little").tobytes()
