"""The bridge on a simulated channel, with the rules of `Desk` and a clock that jumps over every wait."""

import asyncio
import selectors
from datetime import timedelta

import numpy as np

from cmed_model.context import QueryContext
from cmed_model.enveloping import envelop, moment
from cmed_radio.air.logbook import account_for
from cmed_radio.air.operator import Operator
from cmed_radio.audio import dtmf, mdc
from cmed_radio.audio.samples import RATE, clipped, joined, silence
from cmed_radio.link.peer import Peer
from cmed_radio.link.radio import Radio
from cmed_radio.link.transceiver import Transceiver
from cmed_radio.rehearsal.ether import Ether, Weather
from cmed_radio.rehearsal.hospitals import Hospitals, equipped
from cmed_schemas.features.radio.script import RadioSent
from cmed_schemas.features.radio.settings import Gateway
from cmed_schemas.features.region.file import Region
from tests.support.desk import Desk, region_file

SECONDS_A_WORD = 0.4
_HISS = clipped(np.random.default_rng(0).normal(0, 3000, 60 * RATE))


class _Jumping(selectors.DefaultSelector):
    now = 0.0

    def select(self, timeout=None):
        assert timeout is not None, "nothing is left to wait for"
        self.now += timeout
        return []


class VirtualLoop(asyncio.SelectorEventLoop):
    def __init__(self):
        self._clock = _Jumping()
        super().__init__(self._clock)

    def time(self):
        return self._clock.now


def hiss(seconds):
    return _HISS[: round(seconds * RATE)]


class Mumbler:
    """A voice that takes as long as speech does."""

    is_ready = True

    async def say(self, phrase):
        return hiss(SECONDS_A_WORD * len(phrase.split())) if self.is_ready else None


class Ear:
    """A recognizer that is told what it will hear."""

    heard = None

    async def words(self, samples, hint):
        return self.heard


class Air:
    """It is also the operator's logbook. Keyword arguments replace the radio's settings."""

    def __init__(self, loop, region="riverton", cast=None, weather=None, scheme="rtp", seed=0, **radio):
        self.loop, self.voice, self.ear, self.recordings = loop, Mumbler(), Ear(), {}
        settings = equipped(Region.model_validate(region_file(region)), None).radio.model_dump(mode="json") | radio
        self.desk = Desk(region, radio=settings)
        self.region = self.desk.state.directory.region
        self.ether = Ether(weather or Weather(), scheme, seed)
        self.hospitals = Hospitals(self.region, cast or {}, self.ether, Mumbler())
        self._gateway = Peer(**Gateway.at(f"{scheme}://127.0.0.1:1?listen=2").model_dump())
        self._tasks, self._working, self._last = [], [], 0
        self.take_over()
        self.wait(2)

    def take_over(self):
        """Drop everything that is not in the log, as when another center takes the lease."""
        for task in self._working:
            task.cancel()
        self.radio = Radio(lambda order: link.obey(order, self.loop.time()))
        link = Transceiver(self._gateway, self.loop.time(), self.ether.datagram_received, self.radio.take)
        self.ether.to_the_center = lambda datagram: link.receive(datagram, self.loop.time())
        self.operator = Operator(self.region.radio.lineup()[0], self.radio, self, self.voice, self.ear)
        self._working = [self._start(self._tick(link)), self._start(self.operator.run())]

    def _start(self, work):
        self._tasks.append(self.loop.create_task(work))
        return self._tasks[-1]

    async def _tick(self, link):
        while True:
            self.radio.permit()
            link.tick(self.loop.time())
            await asyncio.sleep(0.1)

    def close(self):
        for task in self._tasks:
            task.cancel()
        self.loop.run_until_complete(asyncio.wait(self._tasks))

    def _keep_time(self):
        self.desk.now += timedelta(seconds=self.loop.time() - self._last)
        self._last = self.loop.time()

    def wait(self, seconds):
        for step in filter(None, [1] * int(seconds) + [seconds % 1]):
            self.radio.wake()
            self.loop.run_until_complete(asyncio.sleep(step))
            self._keep_time()
            self.desk.wait(0)
            for task in self._tasks:
                if task.done() and not task.cancelled():
                    task.result()

    def until(self, condition, seconds=400, step=0.25):
        give_up = self.loop.time() + seconds
        while not (value := condition()):
            assert self.loop.time() < give_up, [each.text for each in self.sent]
            self.wait(step)
        return value

    def events(self, kind):
        return [entry.event for entry in self.desk.log if entry.event.type == kind]

    @property
    def sent(self):
        return [event.data for event in self.events("radio.sent") if event.data.purpose != "station-id"]

    def until_sent(self, words):
        """The next transmission that holds these words, as it ends."""
        before = len(self.sent)
        return self.until(lambda: next((each for each in self.sent[before:] if words in each.text), None))

    @property
    def is_keyed(self):
        return bool(self.ether.arrivals) and self.loop.time() - self.ether.arrivals[-1] < 0.12

    def transmit(self, sound):
        task = self._start(self.ether.transmit(sound))
        self.until(task.done)
        self.wait(0.6)

    def key(self, hospital, keys="*{}#"):
        self.transmit(dtmf.encode(keys.format(self.region.radio.station(hospital).code)))

    def speak(self, words=None, unit_of=None, seconds=2):
        self.ear.heard = words
        burst = mdc.encode(self.region.radio.station(unit_of).units[0]) if unit_of else silence(0)
        self.transmit(joined(burst, hiss(seconds)))

    def answered(self, **fields):
        """An incident whose alert has been read aloud and answered."""
        board = self.desk.declare(**fields)
        board.send("mark-line-read", line=board.ask("radio").items[0].id)
        for row in board.ask("roll-call").items:
            board.send("acknowledge-alert", hospital=row.hospital)
        return board

    def context(self, incident=None):
        self._keep_time()
        return QueryContext(self.desk.state, self.desk.now, incident)

    async def record(self, fact):
        state = self.context().state
        self.desk.append(fact.incident, envelop(fact, state, moment(state, fact.incident, self.desk.now)))
        if isinstance(fact, RadioSent):
            self._start(self.hospitals.react(fact))

    async def send(self, command, channel, key):
        fields = command.model_dump(mode="json", exclude_unset=True)
        self.desk.send(command.request_name, by=account_for(command, channel), key=key, **fields)

    async def keep(self, incident, recording, samples, transcript):
        self.recordings[recording] = samples, transcript
