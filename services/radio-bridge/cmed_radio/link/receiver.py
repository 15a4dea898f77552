"""Packets into overs, in order and with their gaps kept."""

from math import inf

from cmed_radio.audio import dtmf, mdc
from cmed_radio.audio.samples import RATE, Samples, joined, seconds_of, silence
from cmed_radio.link.messages import Over
from cmed_radio.link.packets import Drop, Packet

HANG_SECONDS = 0.4
"""The silence that ends an over. An unkey may be lost, and RTP has none."""
AFTER_UNKEY_SECONDS = 0.06  # for a packet that the unkey overtook
LONGEST_SAMPLES = 60 * RATE
MOST_PACKETS = 12_000
LONGEST_GAP = 25  # packets; a longer jump is a new numbering and not a loss
UNIT_KEPT_SECONDS = 1.0
BURST_SAMPLES = 2 * RATE  # an id is sent at either end of an over
SHORTEST_SECONDS = 0.1
SHORTEST_AFTER_ECHO_SECONDS = 1.0


class Receiver:
    def __init__(self) -> None:
        self._parts: dict[int, Samples] = {}
        self._size = 0
        self._newest = 0
        self._stream = 0
        self._ends_at = -inf
        self._unit: int | None = None
        self._unit_at = -inf
        self._after = 0
        self._overlapped = False

    @property
    def is_open(self) -> bool:
        return bool(self._parts)

    def take(self, packet: Packet, now: float, *, after: int, overlapped: bool) -> Drop | None:
        if packet.unit is not None:
            self._unit, self._unit_at = packet.unit, now
        if packet.ends:
            self._ends_at = min(self._ends_at, now + AFTER_UNKEY_SECONDS)
        if not len(packet.samples):
            return None
        if not self._parts:
            self._stream, self._newest = packet.stream, packet.sequence
            self._after, self._overlapped = after, overlapped
            if now - self._unit_at > UNIT_KEPT_SECONDS:
                self._unit = None
        if packet.stream != self._stream:
            return Drop.FOREIGN
        place = self._newest + (packet.sequence - self._newest + 2**15) % 2**16 - 2**15
        if place in self._parts:
            return Drop.DUPLICATE
        self._parts[place], self._newest = packet.samples, max(place, self._newest)
        self._size += len(packet.samples)
        self._ends_at = now + seconds_of(packet.samples) + HANG_SECONDS
        return None

    def finished(self, now: float) -> Over | None:
        """The over that has just ended, or the next minute of one that goes on."""
        if not self._parts or (
            now < self._ends_at and self._size < LONGEST_SAMPLES and len(self._parts) < MOST_PACKETS
        ):
            return None
        (samples, lost), unit = self._assembled(), self._unit
        self._parts, self._size, self._unit = {}, 0, None
        if seconds_of(samples) < (SHORTEST_AFTER_ECHO_SECONDS if self._overlapped else SHORTEST_SECONDS):
            return None
        unit = unit or mdc.decode(samples[:BURST_SAMPLES]) or mdc.decode(samples[-BURST_SAMPLES:])
        return Over(samples, unit, dtmf.decode(samples), self._after, self._overlapped, lost)

    def _assembled(self) -> tuple[Samples, int]:
        pieces, lost, spare, expected = [], 0, LONGEST_SAMPLES // 4, min(self._parts)
        for place, samples in sorted(self._parts.items()):
            if 0 < (missing := place - expected) <= LONGEST_GAP:
                gap = min(missing * len(samples), spare)
                pieces.append(silence(gap / RATE))
                lost, spare = lost + missing, spare - gap
            pieces.append(samples)
            expected = place + 1
        return joined(*pieces), lost
