"""Works one channel as a dispatcher would: hear what has come, say the next thing, listen for its answer."""

import asyncio
import uuid
from math import inf

from cmed_radio.air import metrics
from cmed_radio.air.listener import Listener, Recognizes
from cmed_radio.air.logbook import Logbook
from cmed_radio.air.speaker import MOST_KEPT_SECONDS, Speaker, Speaks
from cmed_radio.audio.samples import RATE, seconds_of
from cmed_radio.link.messages import Outcome
from cmed_radio.link.radio import Radio
from cmed_radio.speech import diction
from cmed_radio.traffic import agenda, rolls
from cmed_radio.traffic.aired import Aired
from cmed_radio.traffic.transmission import Transmission
from cmed_schemas.features.radio.script import Control, LineState, Purpose, RadioSent
from cmed_schemas.features.radio.settings import Channel
from cmed_schemas.speaking import Priority

TIDY_SECONDS = 5.0
RETRY_SECONDS = 1.0
MOST_INTERRUPTIONS = 2
ID_MARGIN_SECONDS = 120.0  # a transmission and its answers may come first


def _now() -> float:
    return asyncio.get_running_loop().time()


class Operator:
    def __init__(self, channel: Channel, radio: Radio, logbook: Logbook, voice: Speaks, recognizer: Recognizes) -> None:
        self._channel, self._radio, self._logbook, self._voice = channel, radio, logbook, voice
        self._speaker = Speaker(radio, voice, channel)
        self._listener = Listener(channel.id, logbook, recognizer)
        self._tidied = self._identified = -inf
        self._unidentified: tuple[float, str] | None = None
        """When the first transmission since the last station id ended, and its incident."""
        self.unanswered = 0
        """Calls in a row after which nothing at all was heard."""
        self.has_sent = False

    async def run(self) -> None:
        while True:
            radio = self._radio
            if radio.overs and not self._alert_can_go():
                await self._listener.hear(radio.overs.popleft(), None, in_haste=len(radio.overs) > 1)
                continue
            await self._tidy()
            if not radio.busy and self._voice.is_ready and (transmission := self._next()):
                await self._work(transmission)
            else:
                await radio.change()

    def _alert_can_go(self) -> bool:
        foremost = None if self._radio.busy or not self._voice.is_ready else self._next()
        return foremost is not None and foremost.priority is Priority.ALERT

    def _foremost(self) -> Transmission | None:
        return agenda.next_transmission(self._logbook.context(), self._channel.id)

    def _next(self) -> Transmission | None:
        region, transmission = self._logbook.context(), self._foremost()
        if not (self._unidentified and self._channel.call_sign):
            return transmission
        (since, incident), every = self._unidentified, region.region.radio.identify_every
        is_overdue = _now() - since > every - ID_MARGIN_SECONDS
        is_convenient = transmission is None and _now() - self._identified > every / 2
        if (is_overdue or is_convenient) and not (transmission and transmission.priority <= Priority.CHANGE):
            contexts = (each for each in agenda.on_air(region) if each.about == incident)
            if any(agenda.control(each) is Control.AUTOMATIC for each in contexts):
                text = f"This is {diction.call_sign(self._channel.call_sign)}"
                return Transmission(incident, Purpose.STATION_ID, Priority.MESSAGE, text)
        return transmission

    async def _tidy(self) -> None:
        logbook, channel = self._logbook, self._channel.id
        if _now() - self._tidied < TIDY_SECONDS:
            return
        self._tidied = _now()
        for dropped in list(agenda.droppings(logbook.context(), channel)):
            await logbook.record(dropped)
            metrics.STALE.labels(channel).inc(len(dropped.lines))
        for context in agenda.on_air(logbook.context()):
            while silent := next(rolls.for_the_telephone(context, channel), None):
                await logbook.record(silent)

    async def _work(self, transmission: Transmission) -> None:
        logbook, began = self._logbook, _now()
        region, marks = logbook.context().region, self._marks(transmission)
        outcome, sound = await self._speaker.send(transmission, region, lambda: self._is_unwanted(transmission, marks))
        metrics.TRANSMISSIONS.labels(self._channel.id, outcome).inc()
        if outcome is Outcome.FAILED:
            await self._radio.change(0)  # raises if it was the gateway
            await asyncio.sleep(RETRY_SECONDS)
        if outcome in {Outcome.BUSY, Outcome.FAILED} or not len(sound):
            return
        if outcome is Outcome.CUT:
            sound = sound[: round((_now() - began) * RATE)]
        self._note(transmission, outcome)
        recording = uuid.uuid4().hex
        await logbook.keep(transmission.incident, recording, sound[: MOST_KEPT_SECONDS * RATE], None)
        await logbook.record(
            RadioSent(
                incident=transmission.incident,
                channel=self._channel.id,
                seconds=round(seconds_of(sound), 1),
                recording=recording,
                purpose=transmission.purpose,
                text=transmission.text,
                lines=transmission.lines,
                called=transmission.called,
                roll=transmission.roll,
                cut=outcome is Outcome.CUT,
            )
        )
        if outcome is Outcome.SENT and transmission.called:
            await self._listen(transmission, marks)

    def _note(self, transmission: Transmission, outcome: Outcome) -> None:
        self.has_sent = self.has_sent or outcome is Outcome.SENT
        if transmission.purpose is Purpose.STATION_ID and outcome is Outcome.SENT:
            self._identified, self._unidentified = _now(), None
        else:
            self._unidentified = self._unidentified[0] if self._unidentified else _now(), transmission.incident

    def _marks(self, transmission: Transmission) -> int:
        """The sequence of the last mark on any of its lines that keeps that line off the air."""
        marks = self._logbook.context(transmission.incident).fold(Aired).marks
        found = (mark for line in transmission.lines if (mark := marks.get(line)))
        return max((mark.seq for mark in found if mark.fact.state is not LineState.WAITING), default=0)

    def _is_unwanted(self, transmission: Transmission, marks: int) -> bool:
        """The dispatcher has stopped it, or an alert needs the channel."""
        context = self._logbook.context(transmission.incident)
        if agenda.control(context) is not Control.AUTOMATIC or self._marks(transmission) > marks:
            return True
        if any(line in context.history.voided for line in transmission.lines):
            return True
        if (other := self._foremost()) is None or other.priority is not Priority.ALERT:
            return False
        return agenda.rank(other, context) < agenda.rank(transmission, context)

    async def _listen(self, call: Transmission, marks: int) -> None:
        """Somebody else's over does not use up the called hospital's turn."""
        radio, settings = self._radio, self._logbook.context().region.radio
        seconds = settings.confirm_within if call.purpose is Purpose.READ_BACK else settings.answer_within
        awaited, ends, interruptions = set(call.called), _now() + seconds, 0
        self.unanswered += call.purpose is Purpose.CALL
        while awaited and (radio.overs or ((_now() < ends or radio.busy) and not self._is_unwanted(call, marks))):
            if not radio.overs:
                await radio.change()
                continue
            over, self.unanswered = radio.overs.popleft(), 0
            is_in_turn = over.after == radio.number and not over.overlapped and interruptions <= MOST_INTERRUPTIONS
            meaning = await self._listener.hear(over, call if is_in_turn else None, in_haste=len(radio.overs) > 1)
            if is_in_turn and meaning.speaker in awaited:
                awaited.remove(meaning.speaker)
            else:
                interruptions += 1
            if interruptions <= MOST_INTERRUPTIONS:
                ends = _now() + seconds
