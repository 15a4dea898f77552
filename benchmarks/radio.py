"""The bridge's timing, on real centers and over RTP on loopback, in real time.

python -m benchmarks.radio [keying] [gaps] [roll] [takeover]
"""

import asyncio
import socket
import statistics
import struct
import sys
import time
from dataclasses import replace
from itertools import pairwise
from pathlib import Path
from subprocess import CompletedProcess
from tempfile import TemporaryDirectory

from benchmarks import machine
from cmed import bundled
from cmed.radio.demonstration import DECLARATION, WEATHER, rehearsal
from cmed_radio.rehearsal.ether import NEW_KEYING_SECONDS, Ether, Weather, on_loopback
from cmed_radio.rehearsal.hospitals import BOSTON, Habit, Part
from tests.support.center import RIVERTON, Center, spare_port
from tests.support.cluster import Cluster
from tests.support.waiting import soon, until

DECLARATIONS = 10
SO_TIMESTAMP = 29  # Linux's


async def keying() -> None:
    """From sending the declaration by HTTP to the first packet at the gateway."""
    delays = []
    async with rehearsal({}, Weather(), None, lambda *_: None) as net:
        for _ in range(DECLARATIONS):
            await net.until_clear()
            await asyncio.sleep(1)
            before, began = len(net.ether.arrivals), time.monotonic()
            about = {"incident": (await net.desk.send("declare-incident", DECLARATION))["subject"]}
            await soon(lambda before=before: len(net.ether.arrivals) > before)
            delays.append(net.ether.arrivals[before] - began)
            await net.desk.send("switch-radio", about | {"to": "by-hand"})
            await net.desk.send("close-incident", about | {"reason": "Measured"})
    print(
        f"Keyed after {len(delays)} declarations: median {statistics.median(delays):.3f} s, most {max(delays):.3f} s."
    )


async def gaps() -> None:
    """Between packets while the airliner drill plays on the air, by the kernel's clock and not this process's."""
    drill, arrivals = (Path(bundled.__file__).parent / "drills" / "airliner.yaml").read_text(), list[float]()
    with TemporaryDirectory() as folder, socket.socket(type=socket.SOCK_DGRAM) as gateway:
        on_air = drill.replace("      type: trauma\n", "      type: trauma\n      on_air: true\n", 1)
        (file := Path(folder) / "airliner.yaml").write_text(on_air)
        gateway.bind(("127.0.0.1", 0))
        gateway.setsockopt(socket.SOL_SOCKET, SO_TIMESTAMP, 1)
        url = f"rtp://127.0.0.1:{gateway.getsockname()[1]}?listen={spare_port()}"

        def stamp() -> None:
            seconds, microseconds = struct.unpack("ll", gateway.recvmsg(2048, 64)[1][0][2])
            arrivals.append(seconds + microseconds / 1e6)

        def play() -> CompletedProcess[str]:
            with Center(folder, "cincinnati", CMED_RADIO_URL=url) as center:
                return center.cmed("drill", file)

        asyncio.get_running_loop().add_reader(gateway, stamp)
        played = await asyncio.to_thread(play)
        asyncio.get_running_loop().remove_reader(gateway)
    between = sorted(b - a for a, b in pairwise(arrivals) if b - a < NEW_KEYING_SECONDS)
    print(
        f"Drill's exit status {played.returncode}. Of {len(between)} gaps in {len(arrivals) - len(between)} "
        f"transmissions, {sum(gap < 0.03 for gap in between) / len(between):.2%} were under 30 ms: "
        f"p99 {between[len(between) * 99 // 100] * 1000:.1f} ms, most {between[-1] * 1000:.1f} ms."
    )


async def roll() -> None:
    """From the declaration to the last answer, when all eleven answer at their first call by unit id."""
    events = []
    cast = dict.fromkeys(BOSTON, Part(Habit.KEYS_UP))
    async with rehearsal(cast, replace(WEATHER, loss=0), None, lambda event, _: events.append(event)) as net:
        await net.until_clear()
        await net.until_rolled((await net.desk.send("declare-incident", DECLARATION))["subject"])
    times = {kind: [each.time for each in events if each.type == kind] for kind in ("radio.sent", "hospital.ack")}
    announced, answered = times["radio.sent"][0], times["hospital.ack"][-1]
    print(
        f"{len(times['hospital.ack'])} answered. The alert took {(announced - events[0].time).total_seconds():.0f} s, "
        f"and the roll {(answered - announced).total_seconds():.0f} s more."
    )


async def takeover() -> None:
    """Of three centers, the one that transmits is killed, with its NATS, during its second call of the roll."""
    ether = Ether(Weather())

    def measure(folder: str, url: str) -> None:
        cluster = Cluster(Path(folder), RIVERTON)
        for center in cluster.centers.values():
            center.settings["CMED_RADIO_URL"] = url
        with cluster:
            desks = cluster.desks()
            incident = desks["north"].declare(mode="actual")
            until(lambda: len(ether.keyings) == 3)
            holder, senders = desks["north"].get("/radio/channels")["items"][0]["centre"], set(ether.streams)
            cluster.kill(holder)
            killed, desk = time.monotonic(), next(desk for name, desk in desks.items() if name != holder)
            until(lambda: set(ether.streams) != senders)
            print(f"{len(senders)} of 3 transmitted. Another keyed {ether.keyings[-1] - killed:.1f} s after the kill.")
            until(lambda: len(ether.keyings) >= 6)
            sent = [each["data"] for each in desk.rows(incident, "events") if each["type"] == "radio.sent"]
            print(f"Sent in all, by {len(set(ether.streams))}: {[each['called'] or each['purpose'] for each in sent]}")

    with TemporaryDirectory() as folder:
        async with on_loopback(ether) as url:
            await asyncio.to_thread(measure, folder, url)


def main() -> None:
    parts = {part.__name__: part for part in (keying, gaps, roll, takeover)}
    for name in sys.argv[1:] or parts:
        asyncio.run(parts[name]())
        print(f"  {machine.described()}", flush=True)


if __name__ == "__main__":
    main()
