"""1,000 screens come back at once, beside one. Then one stalls while the rest are written to."""

import asyncio
import socket
import time
from tempfile import TemporaryDirectory

import aiohttp
import uvloop

from benchmarks import machine
from benchmarks.audience import Audience
from benchmarks.crowd import Crowd, session
from benchmarks.fanout import allow_open_files, percentile
from benchmarks.screens import Screens, contents, views_of
from cmed_schemas.messages import API
from tests.support.center import Center

SCREENS, MISSED = 1000, 100
BULK = [{"category": "green", "tag": "x" * 190 + str(n)} for n in range(200)]


async def come_back(http: aiohttp.ClientSession, center: Center, token: str, incident: str) -> None:
    """Current once its stream is live again, and it has fetched every view of the board."""
    headers, views = {"Authorization": f"Bearer {token}", "Last-Event-ID": "1"}, views_of("dispatcher", incident)
    async with http.post(f"{center.url}{API}/screens", json=contents(views), headers=headers) as stream:
        await stream.content.readuntil(b"event: view")
        await Screens(http, center.url).fetch(token, views)


async def latencies(crowd: Crowd, token: str, screens: Audience) -> list[float]:
    seconds = []
    for number in range(100):
        heard, sent = screens.last_to_hear(mark := f"report {number} of {id(seconds)}"), time.perf_counter()
        await crowd.send(token, "report-capacity", hospital="MGH", counts={}, note=mark)
        seconds.append(await heard - sent)
        load = [patient | {"tag": f"{patient['tag'][:170]}{mark}{n}"[-200:]} for n, patient in enumerate(BULK)]
        await crowd.send(
            token, "record-departure", unit="Bus", hospital="MGH", patients=load * (number % 2 == 0) or load[:1]
        )
    return seconds


async def measure(center: Center) -> None:
    token, incident = center.token(), center.caller().declare(speed=0.1)
    async with session() as http:
        crowd = Crowd(http, center.url, incident)
        for _ in range(MISSED):
            await crowd.send(token, "report-capacity", hospital="MGH", counts={})
        for count in (1, SCREENS):
            began = time.perf_counter()
            await asyncio.gather(*(come_back(http, center, token, incident) for _ in range(count)))
            print(f"{count} current, each {MISSED} events behind, in {time.perf_counter() - began:.2f} s. Goal: 10 s.")
        async with Audience.of(10, center.url, token) as screens:
            alone = await latencies(crowd, token, screens)
            with socket.socket() as stalled:
                stalled.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 1024)
                stalled.connect(("127.0.0.1", center.port))
                stalled.sendall(
                    f"GET {API}/events HTTP/1.1\r\nHost: x\r\nAuthorization: Bearer {token}\r\n\r\n".encode()
                )
                beside = [each for _ in range(4) for each in await latencies(crowd, token, screens)]
                dropped = b"cmed_live_streams_dropped_total 1.0" in center.caller().call("GET", "/metrics").body
    medians = [f"{percentile(each, 0.5) * 1000:.1f} ms" for each in (alone, beside)]
    print(
        f"The median to 10 screens: {medians[0]} alone, {medians[1]} beside a stalled one. It was dropped: {dropped}."
    )


def main() -> None:
    allow_open_files(3 * SCREENS + 256)
    with TemporaryDirectory() as folder, Center(folder, "boston") as center:
        uvloop.run(measure(center))
    print(f"\n{machine.described()}")


if __name__ == "__main__":
    main()
