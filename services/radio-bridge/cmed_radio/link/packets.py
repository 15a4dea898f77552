"""RTP and USRP datagrams."""

import secrets
import struct
from dataclasses import dataclass, field
from enum import StrEnum

from cmed_radio.audio.samples import RATE, Samples, from_mulaw, from_pcm, silence, to_mulaw, to_pcm


class Drop(StrEnum):
    """Why a datagram was not heard."""

    MALFORMED = "malformed"
    FOREIGN = "foreign"
    FLOOD = "flood"
    ECHO = "echo"
    DUPLICATE = "duplicate"


@dataclass(frozen=True)
class Packet:
    """With no samples, unit or end, it only shows that the gateway is alive."""

    sequence: int = 0
    """Modulo 65,536."""
    samples: Samples = field(default_factory=lambda: silence(0))
    stream: int = 0
    unit: int | None = None
    ends: bool = False


class Rtp:
    """RFC 3550, carrying G.711 mu-law."""

    HEADER = struct.Struct(">BBHII")
    CONTROL_TYPES = range(192, 224)
    PCMU, COMFORT_NOISE = 0, 13

    def __init__(self) -> None:
        self._stream = secrets.randbits(32)
        self._sequence = secrets.randbits(16)
        self._origin = secrets.randbits(32)

    def voice(self, frame: Samples, at: float, *, first: bool) -> bytes:
        """`at` is when the frame is due, in seconds, so that the timestamp runs on through a silence."""
        self._sequence = (self._sequence + 1) % 2**16
        timestamp = (self._origin + round(at * RATE)) % 2**32
        return self.HEADER.pack(0x80, 0x80 * first, self._sequence, timestamp, self._stream) + to_mulaw(frame)

    def unkey(self) -> list[bytes]:
        return []

    def read(self, datagram: bytes) -> Packet | Drop:
        if len(datagram) < 8 or datagram[0] >> 6 != 2:
            return Drop.MALFORMED if datagram else Packet()
        if datagram[1] in self.CONTROL_TYPES:
            return Packet()
        start = self.HEADER.size + 4 * (datagram[0] & 0x0F)
        if datagram[0] & 0x10:
            start += 4 + 4 * int.from_bytes(datagram[start + 2 : start + 4])
        end = len(datagram) - (datagram[-1] if datagram[0] & 0x20 else 0)
        if start > end:
            return Drop.MALFORMED
        _, kind, sequence, _, stream = self.HEADER.unpack_from(datagram)
        if stream == self._stream:
            return Drop.ECHO
        if kind & 0x7F != self.PCMU:
            return Packet() if kind & 0x7F == self.COMFORT_NOISE else Drop.FOREIGN
        return Packet(sequence, from_mulaw(datagram[start:end]), stream)


class Usrp:
    """As AllStarLink and DVSwitch speak it."""

    # The type alone is little-endian, so its value is in its first byte.
    HEADER = struct.Struct(">4sIIIIB3xII")
    VOICE, TEXT, PING = 0, 2, 3
    CALLER_TAG = 8

    def __init__(self) -> None:
        self._sequence = 0

    def _header(self, *, keyed: bool, kind: int = VOICE) -> bytes:
        self._sequence = (self._sequence + 1) % 2**32
        return self.HEADER.pack(b"USRP", self._sequence, 0, keyed, 0, kind, 0, 0)

    def voice(self, frame: Samples, at: float, *, first: bool) -> bytes:  # noqa: ARG002
        return self._header(keyed=True) + to_pcm(frame)

    def unkey(self) -> list[bytes]:
        """Twice, since one may be lost."""
        return [self._header(keyed=False) for _ in range(2)]

    def read(self, datagram: bytes) -> Packet | Drop:
        if len(datagram) < self.HEADER.size or not datagram.startswith(b"USRP"):
            return Drop.MALFORMED
        _, sequence, _, keyed, _, kind, _, _ = self.HEADER.unpack_from(datagram)
        body = datagram[self.HEADER.size :]
        if kind == self.TEXT and len(body) >= 5 and body[0] == self.CALLER_TAG:
            return Packet(unit=int.from_bytes(body[2:5]))
        if kind != self.VOICE:
            return Packet() if kind in {self.TEXT, self.PING} else Drop.FOREIGN
        if len(body) % 2:
            return Drop.MALFORMED
        return Packet(sequence % 2**16, from_pcm(body)) if keyed and body else Packet(ends=not keyed)


def dialect(scheme: str) -> Rtp | Usrp:
    return Rtp() if scheme == "rtp" else Usrp()
