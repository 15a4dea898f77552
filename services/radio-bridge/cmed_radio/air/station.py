"""One channel at one center: it works the channel while it holds the lease, and moves to a backup gateway."""

import asyncio
import time
from collections.abc import Iterator

import structlog

from cmed_core.lease import TAKE_OVER_SECONDS, Lease
from cmed_radio.air import metrics
from cmed_radio.air.logbook import Logbook
from cmed_radio.air.monitor import Monitor
from cmed_radio.air.operator import Operator
from cmed_radio.audio.samples import to_pcm
from cmed_radio.link.messages import Condition
from cmed_radio.link.radio import Radio, linked
from cmed_radio.pipes import Stopped
from cmed_radio.speech.engines import Recognizer, Voice
from cmed_schemas.features.radio.listening import Alarm, ChannelRow, ChannelState
from cmed_schemas.features.radio.settings import Channel, Gateway
from cmed_schemas.problems import Unreachable

logger = structlog.get_logger()

TURN_SECONDS = 0.2
STAND_ASIDE_SECONDS = TAKE_OVER_SECONDS + 3
STUCK_SECONDS = 90.0
MOST_UNANSWERED = 6
BY_HAND = "Read the script aloud meanwhile."


class Station:
    def __init__(
        self, channel: Channel, center: str, logbook: Logbook, monitor: Monitor, voice: Voice, recognizer: Recognizer
    ) -> None:
        self.channel = channel
        self._center, self._logbook, self._monitor = center, logbook, monitor
        self._voice, self._recognizer = voice, recognizer
        self._urls = [url for url in (channel.url, *channel.backups) if url]
        self._url = self._urls[0]
        self._failures: dict[str, str] = {}
        self._radio: Radio | None = None
        self._operator: Operator | None = None
        self._state, self._state_since = ChannelState.DOWN, time.monotonic()
        self._sound = bytearray()

    def wake(self) -> None:
        if self._radio:
            self._radio.wake()

    async def run(self, lease: Lease) -> None:
        working: asyncio.Task[None] | None = None
        try:
            while True:
                if working is None or working.done():
                    if working and not working.cancelled():
                        working.result()
                    lease.wanted = True
                    working = asyncio.create_task(self._work(lease)) if lease.is_held else None
                elif lease.wanted and not lease.is_held:
                    working.cancel()
                if lease.is_held:
                    await self._tell()
                await asyncio.sleep(TURN_SECONDS)
        finally:
            lease.wanted = False
            while working and not working.done():
                working.cancel()
                await asyncio.wait([working], timeout=1)

    async def _work(self, lease: Lease) -> None:
        """Each gateway in turn. When none works from here, another center is given the chance."""
        start = self._urls.index(self._url)
        for url in self._urls[start:] + self._urls[:start]:
            self._url = url
            try:
                async with linked(self._url, lambda: lease.is_held, self._watch) as self._radio:
                    self._operator = Operator(self.channel, self._radio, self._logbook, self._voice, self._recognizer)
                    await self._operator.run()
            except Stopped as error:
                self._failures[self._url] = str(error)
                logger.warning("a radio gateway failed", gateway=str(Gateway.at(self._url)), cause=str(error))
            except Unreachable:
                return
            finally:
                self._radio = self._operator = None
                self._state = ChannelState.DOWN
        self._url, lease.wanted = self._urls[0], False
        await asyncio.sleep(STAND_ASIDE_SECONDS)

    def _watch(self, condition: Condition) -> None:
        state = ChannelState.SENDING if condition.keyed else ChannelState.BUSY if condition.busy else ChannelState.CLEAR
        if state is not self._state:
            self._state, self._state_since = state, time.monotonic()
        self._sound += to_pcm(condition.sound)
        del self._sound[:-80_000]
        for reason, count in condition.drops.items():
            metrics.DROPPED.labels(self.channel.id, reason).inc(count)
        if (self._operator and self._operator.has_sent) or (len(condition.sound) and state is ChannelState.BUSY):
            self._failures.pop(self._url, None)

    async def _tell(self) -> None:
        row = ChannelRow(
            id=self.channel.id,
            state=self._state if self._voice.is_ready else ChannelState.DOWN,
            centre=self._center,
            gateway=str(Gateway.at(self._url)),
            alarms=(*self._gateway_alarms(), *self._speech_alarms()),
        )
        sound, self._sound = bytes(self._sound), bytearray()
        await self._monitor.publish(row, sound)

    def _gateway_alarms(self) -> Iterator[Alarm]:
        if self._failures:
            text = " ".join(f"The gateway {Gateway.at(url)} failed: {why}." for url, why in self._failures.items())
            meanwhile = BY_HAND if self._url in self._failures else "A backup is in use."
            yield Alarm(part="gateway", text=text, remedy=f"Check its power and network. {meanwhile}")
        if self._state is ChannelState.BUSY and time.monotonic() - self._state_since > STUCK_SECONDS:
            text = f"The channel has been busy for over {STUCK_SECONDS:.0f} seconds, so nothing can be sent."
            yield Alarm(part="channel", text=text, remedy="Look for a stuck microphone, or an open squelch.")
        if self._operator and self._operator.unanswered >= MOST_UNANSWERED:
            text = f"Nothing at all was heard after the last {MOST_UNANSWERED} calls."
            yield Alarm(part="receiver", text=text, remedy="Listen on another radio, to see that the calls go out.")

    def _speech_alarms(self) -> Iterator[Alarm]:
        if fault := next((engine.fault for engine in self._voice.engines if engine.fault), None):
            meanwhile = "The built-in voice stands in." if self._voice.is_ready else BY_HAND
            yield Alarm(part="voice", text=f"The voice stopped: {fault}.", remedy=f"It is being restarted. {meanwhile}")
        if fault := next((engine.fault for engine in self._recognizer.engines if engine.fault), None):
            remedy = "It is being restarted. Spoken answers go to the dispatcher meanwhile."
            yield Alarm(part="recogniser", text=f"The recognizer stopped: {fault}.", remedy=remedy)
