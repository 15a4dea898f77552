"""The manners of the channel. It is given the time and the datagrams, and does no I/O."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from math import inf

from cmed_radio.audio.samples import FRAME, FRAME_SECONDS, Samples, clipped, joined, level, seconds_of, silence
from cmed_radio.link.messages import Condition, Cut, Fault, Finished, Order, Outcome, Permit, Report, Send
from cmed_radio.link.packets import Drop, Packet, dialect
from cmed_radio.link.peer import Peer
from cmed_radio.link.receiver import Receiver

LEAD_IN_SECONDS = 0.5  # while the transmitter comes up and the receivers open
TAIL_SECONDS = 0.1
LONGEST_SECONDS = 60.0
LONGEST_STARVED_SECONDS = 5.0
CLEAR_SECONDS = 0.7
"""How long the channel must have been quiet."""
FIRST_LISTEN_SECONDS = 1.2
PERMIT_SECONDS = 2.0  # ends before a center that takes over the lease has finished its first listen
MOST_BEHIND_SECONDS = 0.2  # Asterisk flushes a queue of over 25 frames, so a stall is never made up in one burst
REPORT_SECONDS = 0.2
PACKETS_A_SECOND = 250
BURST_PACKETS = 500
CONTINUOUS_SECONDS = 0.1
REFUSALS_OF_THE_DEAD = 5


@dataclass
class _Transmission:
    began: float
    due: float
    samples: Samples
    complete: bool = False
    starved: float = 0


class Transceiver:
    def __init__(
        self, gateway: Peer, now: float, emit: Callable[[bytes], object], report: Callable[[Report], object]
    ) -> None:
        self._gateway, self._emit, self._report = gateway, emit, report
        self._dialect = dialect(gateway.scheme)
        self._receiver = Receiver()
        self._sending: _Transmission | None = None
        self._number = self._last_keyed = self._refusals = 0
        self._clear_at = now + FIRST_LISTEN_SECONDS
        self._permitted_until = self._unkeyed_at = self._echo_at = -inf
        self._alive_at = self._report_at = self._allowance_at = now
        self._allowance: float = BURST_PACKETS
        self._reported = (False, False)
        self._sound: list[Samples] = []
        self.drops: Counter[Drop] = Counter()

    @property
    def next_due(self) -> float:
        return min(self._report_at, self._sending.due if self._sending else inf)

    def is_busy(self, now: float) -> bool:
        return now < self._clear_at or self._receiver.is_open

    def obey(self, order: Order, now: float) -> None:
        match order:
            case Permit():
                self._permitted_until = now + PERMIT_SECONDS
            case Cut():
                self._unkey(Outcome.CUT, now)
            case Send():
                if order.number > self._number:
                    self._key(order.number, now)
                if self._sending and order.number == self._number:
                    samples = clipped(order.samples * 10 ** (self._gateway.gain / 20))
                    self._sending.samples = joined(self._sending.samples, samples, silence(TAIL_SECONDS * order.last))
                    self._sending.complete = order.last

    def _key(self, number: int, now: float) -> None:
        self._unkey(Outcome.CUT, now)
        self._number = number
        if self.is_busy(now):
            self._report(Finished(number, Outcome.BUSY))
        else:
            self._sending = _Transmission(now, now, silence(LEAD_IN_SECONDS))
            self._last_keyed, self._refusals = number, 0

    def _unkey(self, outcome: Outcome, now: float) -> None:
        if self._sending:
            self._sending, self._unkeyed_at = None, now
            self._clear_at = max(self._clear_at, now + CLEAR_SECONDS)  # a pause in which others can break in
            for datagram in self._dialect.unkey():
                self._emit(datagram)
            self._report(Finished(self._number, outcome))

    def refused(self, cause: str, now: float) -> None:
        """The network turned a datagram back."""
        self._refusals += 1
        if self._refusals == REFUSALS_OF_THE_DEAD:
            self._report(Fault(cause))
            self._unkey(Outcome.FAILED, now)

    def receive(self, datagram: bytes, now: float) -> None:
        packet = self._dialect.read(datagram)
        if drop := packet if isinstance(packet, Drop) else self._take(packet, now):
            self.drops[drop] += 1

    def _take(self, packet: Packet, now: float) -> Drop | None:
        self._alive_at = now
        squelch = self._gateway.squelch
        is_sound = len(packet.samples) > 0 and (squelch is None or level(packet.samples) >= squelch)
        if is_sound:
            self._clear_at = max(self._clear_at, now + seconds_of(packet.samples) + CLEAR_SECONDS)
        elif len(packet.samples):
            return None  # the receiver puts silence in its place
        self._allowance = min(BURST_PACKETS, self._allowance + (now - self._allowance_at) * PACKETS_A_SECOND)
        self._allowance_at = now
        cost = max(1, len(packet.samples) / FRAME)
        if self._allowance < cost:
            return Drop.FLOOD
        self._allowance -= cost
        if is_sound and (self._sending or now - self._unkeyed_at < self._gateway.echo):
            self._echo_at = now
            return Drop.ECHO
        overlapped = now - self._echo_at < CONTINUOUS_SECONDS + seconds_of(packet.samples)
        drop = self._receiver.take(packet, now, after=self._last_keyed, overlapped=overlapped)
        if is_sound and not drop:
            self._sound.append(packet.samples)
        return drop

    def tick(self, now: float) -> None:
        while self._sending and self._sending.due <= now:
            self._send_frame(self._sending, now)
        if over := self._receiver.finished(now):
            self._report(over)
        if (watchdog := self._gateway.watchdog) and now - self._alive_at > watchdog:
            self._alive_at = now
            self._report(Fault(f"nothing has come from it for {watchdog:g} seconds"))
        state = (self._sending is not None, self.is_busy(now))
        if state != self._reported or now >= self._report_at:
            self._report(Condition(*state, joined(*self._sound), dict(self.drops)))
            self._reported, self._report_at, self._sound = state, now + REPORT_SECONDS, []
            self.drops.clear()

    def _send_frame(self, sending: _Transmission, now: float) -> None:
        if sending.complete and not len(sending.samples):
            self._unkey(Outcome.SENT, now)
            return
        too_long = now - sending.began >= LONGEST_SECONDS - FRAME_SECONDS or sending.starved > LONGEST_STARVED_SECONDS
        if too_long or now > self._permitted_until:
            self._unkey(Outcome.FAILED, now)
            return
        frame, sending.samples = sending.samples[:FRAME], sending.samples[FRAME:]
        sending.starved = 0 if len(frame) else sending.starved + FRAME_SECONDS
        if len(frame) < FRAME:
            frame = joined(frame, silence(FRAME_SECONDS))[:FRAME]
        datagram = self._dialect.voice(frame, sending.due, first=sending.due == sending.began)
        sending.due = max(sending.due, now - MOST_BEHIND_SECONDS) + FRAME_SECONDS
        self._sound.append(frame)
        self._emit(datagram)
