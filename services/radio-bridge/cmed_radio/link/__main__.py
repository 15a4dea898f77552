"""A link's process: it paces frames by the monotonic clock, and ends when its center does."""

import gc
import json
import os
import select
import socket
import sys
import time
from contextlib import ExitStack, suppress

from cmed_radio.link.messages import Cut, Fault
from cmed_radio.link.packets import Drop
from cmed_radio.link.peer import Peer
from cmed_radio.link.sockets import Sockets
from cmed_radio.link.transceiver import Transceiver
from cmed_radio.pipes import Parent

LARGEST_DATAGRAM = 8192
READS_A_TURN = 64  # so that a flood cannot hold up the next frame
FLOOD_REST = 0.004  # nor, at real-time priority, take a whole core from the center
LONGEST_WAIT = 0.02


class Link:
    def __init__(self, gateway: Peer, sockets: Sockets, parent: Parent) -> None:
        self._sockets, self._parent = sockets, parent
        self._transceiver = Transceiver(gateway, time.monotonic(), self._emit, parent.post)

    def run(self) -> None:
        sockets, transceiver = (self._sockets.outward, self._sockets.inward), self._transceiver
        try:
            while True:
                wait = min(LONGEST_WAIT, max(0, transceiver.next_due - time.monotonic()))
                ready = select.select([self._parent.inlet, *(each.fileno() for each in sockets)], [], [], wait)[0]
                for each in sockets:  # before any order, so that it never keys over a packet that has already come
                    if each.fileno() in ready:
                        self._read(each)
                for order in self._parent.read() if self._parent.inlet in ready else ():
                    transceiver.obey(order, time.monotonic())
                transceiver.tick(time.monotonic())
                self._parent.flush()
        finally:
            transceiver.obey(Cut(), time.monotonic())

    def _emit(self, datagram: bytes) -> None:
        try:
            self._sockets.outward.send(datagram)
        except OSError as error:
            self._refused(_in_words(error))

    def _refused(self, *otherwise: str) -> None:
        for cause in self._sockets.refusals() or otherwise:
            self._transceiver.refused(cause, time.monotonic())

    def _read(self, source: socket.socket) -> None:
        for _ in range(READS_A_TURN):
            try:
                datagram, address = source.recvfrom(LARGEST_DATAGRAM + 1)
            except BlockingIOError:
                self._refused()
                return
            except OSError as error:
                self._refused(_in_words(error))
                return
            if not self._sockets.is_the_gateway(address[0]):
                self._transceiver.drops[Drop.FOREIGN] += 1
            elif len(datagram) > LARGEST_DATAGRAM:
                self._transceiver.drops[Drop.MALFORMED] += 1
            else:
                self._transceiver.receive(datagram, time.monotonic())
        time.sleep(FLOOD_REST)


def _in_words(error: OSError) -> str:
    return (error.strerror or str(error)).lower()


def _ask_for_priority() -> None:
    """On a loaded machine only real-time scheduling wakes it in time. It is granted to root, or with CAP_SYS_NICE."""
    with suppress(OSError):
        os.nice(-10)
    if sys.platform == "linux":
        with suppress(OSError):
            os.sched_setscheduler(0, os.SCHED_RR, os.sched_param(1))


def main() -> None:
    parent = Parent()
    with ExitStack() as closing, suppress(EOFError, BrokenPipeError):
        gateway = Peer(**json.loads(parent.argument))
        try:
            sockets = Sockets(gateway, closing)
        except OSError as error:
            parent.reply(Fault(_in_words(error)))
            return
        _ask_for_priority()
        gc.freeze()
        os.set_blocking(parent.outlet, False)
        Link(gateway, sockets, parent).run()


if __name__ == "__main__":
    main()
