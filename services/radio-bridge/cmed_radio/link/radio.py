"""The center's end of a link."""

import asyncio
from collections import deque
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager, suppress

from cmed_radio.audio.samples import Samples
from cmed_radio.link.messages import Condition, Cut, Fault, Finished, Order, Outcome, Over, Permit, Report, Send
from cmed_radio.pipes import Child, Stopped, child
from cmed_schemas.features.radio.settings import Gateway

START_SECONDS = 30.0
SILENT_SECONDS = 10.0
MOST_OVERS = 20


class Radio:
    def __init__(self, order: Callable[[Order], None], watch: Callable[[Condition], None] = lambda _: None) -> None:
        self._order, self._watch = order, watch
        self.overs: deque[Over] = deque(maxlen=MOST_OVERS)
        self.busy = True
        self.number = 0
        """Of the latest transmission."""
        self.outcome: Outcome | None = Outcome.SENT
        """Of that transmission, or None while it lasts."""
        self.fault: str | None = None
        self._changed = asyncio.Event()

    def take(self, report: Report) -> None:
        match report:
            case Over():
                self.overs.append(report)
            case Finished() if report.number == self.number:
                self.outcome, self.busy = report.outcome, True
            case Condition():
                self.busy = report.busy
                self._watch(report)
            case Fault():
                self.fault = report.cause
        self.wake()

    def wake(self) -> None:
        self._changed.set()

    async def change(self, seconds: float = 0.25) -> None:
        """Wait for news of the link or of the log. Raises `Stopped` once the link has failed."""
        if not self.fault:
            with suppress(TimeoutError):
                async with asyncio.timeout(seconds):
                    await self._changed.wait()
            self._changed.clear()
        if self.fault:
            raise Stopped(self.fault)

    def permit(self) -> None:
        self._order(Permit())

    def begin(self) -> None:
        self.number, self.outcome = self.number + 1, None

    def send(self, samples: Samples, *, last: bool) -> None:
        self._order(Send(self.number, samples, last))

    def cut(self) -> None:
        self._order(Cut())


@asynccontextmanager
async def linked(
    url: str, may_transmit: Callable[[], bool], watch: Callable[[Condition], None] = lambda _: None
) -> AsyncIterator[Radio]:
    """A radio on the gateway at `url`. It cannot transmit for more than a moment after `may_transmit` turns false."""

    async def follow(link: Child, radio: Radio) -> None:
        try:
            while not radio.fault:
                if may_transmit():
                    radio.permit()
                radio.take(await link.next(SILENT_SECONDS))
        except Stopped as error:
            radio.take(Fault(str(error)))

    async with child("cmed_radio.link", Gateway.at(url).model_dump_json()) as link:
        radio = Radio(link.post, watch)
        radio.take(await link.next(START_SECONDS))
        following = asyncio.create_task(follow(link, radio))
        try:
            await radio.change()
            yield radio
        finally:
            following.cancel()
