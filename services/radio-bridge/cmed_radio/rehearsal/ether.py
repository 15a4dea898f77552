"""A gateway and the air behind it, with noise, loss and reordering."""

import asyncio
import random
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager, closing
from dataclasses import dataclass
from math import inf
from typing import Any

import numpy as np

from cmed_radio.audio.samples import FRAME, FRAME_SECONDS, FULL_SCALE, RATE, Samples, clipped, joined, level, silence
from cmed_radio.link.packets import Packet, dialect

QUIET_SECONDS = 0.35
NEW_KEYING_SECONDS = 0.5
SENSED_WITHIN_SECONDS = 0.25


@dataclass(frozen=True)
class Weather:
    snr: float = inf
    """Decibels of signal over white noise."""
    loss: float = 0
    """The chance at each packet that a loss begins."""
    fade: int = 1
    """How many packets each loss takes."""
    reordering: float = 0


def noisy(samples: Samples, snr: float, seed: int) -> Samples:
    deviation = FULL_SCALE * 10 ** ((level(samples[samples != 0]) - snr) / 20)
    return clipped(samples + np.random.default_rng(seed).normal(0, deviation, len(samples)))


def _now() -> float:
    return asyncio.get_running_loop().time()


class Ether(asyncio.DatagramProtocol):
    def __init__(self, weather: Weather, scheme: str = "rtp", seed: int = 0) -> None:
        self.weather, self.scheme = weather, scheme
        self.to_the_center: Callable[[bytes], object] = lambda _: None
        self.arrivals: list[float] = []
        """When each of the center's frames came."""
        self.streams: list[int] = []
        """The RTP source of each."""
        self.keyings: list[float] = []
        self.talked_over = 0
        """How often the center keyed while a hospital had the channel."""
        self._chance = random.Random(seed)  # noqa: S311
        self._dialect = dialect(scheme)
        self._tape: list[tuple[float, list[Samples]]] = []
        self._from_the_center: list[Samples] = []
        self._talking_since = inf
        self._turn = asyncio.Lock()

    def datagram_received(self, data: bytes, _addr: Any = None) -> None:
        packet, now = self._dialect.read(data), _now()
        if isinstance(packet, Packet) and len(packet.samples):
            if not self.arrivals or now - self.arrivals[-1] > NEW_KEYING_SECONDS:
                self.keyings.append(now)
                self.talked_over += now - self._talking_since > SENSED_WITHIN_SECONDS
                self._from_the_center = []
                self._tape.append((now, self._from_the_center))
            self.arrivals.append(now)
            self.streams.append(packet.stream)
            self._from_the_center.append(packet.samples)

    async def transmit(self, samples: Samples) -> None:
        """As a hospital would: once the channel is clear."""
        async with self._turn:
            while self.arrivals and (wait := self.arrivals[-1] + QUIET_SECONDS - _now()) > 0:  # noqa: ASYNC110
                await asyncio.sleep(wait + FRAME_SECONDS)
            keyed = joined(silence(0.1), samples, silence(0.1 + -len(samples) % FRAME / RATE))
            frames = noisy(keyed, self.weather.snr, self._chance.getrandbits(32)).reshape(-1, FRAME)
            self._talking_since = began = _now()
            self._tape.append((began, list(frames)))
            held, faded_until = list[bytes](), 0
            for index, frame in enumerate(frames):
                due = began + index * FRAME_SECONDS
                await asyncio.sleep(due - _now())
                datagram = self._dialect.voice(frame, due, first=False)
                if self._chance.random() < self.weather.loss:
                    faded_until = index + self.weather.fade
                if index >= faded_until:
                    held.append(datagram)
                while held and self._chance.random() >= self.weather.reordering:
                    self.to_the_center(held.pop())
            for datagram in (*held, *self._dialect.unkey()):
                self.to_the_center(datagram)
            self._talking_since = inf

    def tape(self) -> Samples:
        """Both directions, as a receiver on the channel would have heard them."""
        overs = [(round((at - self._tape[0][0]) * RATE), joined(*frames)) for at, frames in self._tape]
        mixed = np.zeros(max((start + len(sound) for start, sound in overs), default=0), np.int32)
        for start, sound in overs:
            mixed[start : start + len(sound)] += sound
        return clipped(mixed)


@asynccontextmanager
async def on_loopback(ether: Ether) -> AsyncIterator[str]:
    """Gives the URL at which a center finds it."""
    loop, anywhere = asyncio.get_running_loop(), ("127.0.0.1", 0)
    gateway, _ = await loop.create_datagram_endpoint(lambda: ether, local_addr=anywhere)
    with closing(gateway):
        with closing((await loop.create_datagram_endpoint(asyncio.DatagramProtocol, local_addr=anywhere))[0]) as spare:
            center = spare.get_extra_info("sockname")
        ether.to_the_center = lambda datagram: gateway.sendto(datagram, center)
        yield f"{ether.scheme}://127.0.0.1:{gateway.get_extra_info('sockname')[1]}?listen={center[1]}"
