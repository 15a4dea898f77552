"""Three regions, each linked to both others, on their NATS servers alone."""

import asyncio
from contextlib import AsyncExitStack
from itertools import combinations

import pytest

from cmed.embedded.nats import NatsServer
from cmed.embedded.network import Network
from cmed.operating import links
from cmed_core import bus
from cmed_core.log import Log
from cmed_core.private import Private
from cmed_core.stream import Stream
from cmed_core.tasks import patiently
from cmed_schemas.problems import Unreachable
from tests.support.center import spare_port

REGIONS = ["first", "second", "third"]
EVENTS = 60
BULK = b"x" * 200_000  # enough in all to need NATS's flow control


@pytest.fixture
async def logs(tmp_path):
    addresses = {region: [f"127.0.0.1:{spare_port()}"] for region in REGIONS}
    for host, guest in combinations(REGIONS, 2):
        links.invite(tmp_path / host, host, guest, addresses[host]).save(tmp_path / "invitation" / "link.json")
        links.accept(tmp_path / guest, guest, tmp_path / "invitation" / "link.json")
    async with AsyncExitStack() as stack:
        made = {}
        for region in REGIONS:
            server = await stack.enter_async_context(
                NatsServer(tmp_path / region / "nats", Network.of(tmp_path / region))
            )
            log = made[region] = Log(await stack.enter_async_context(bus.connect([server.url], region)), region)
            await log.stream.ensure(log.config(1))
        # Afterward, since NATS takes 40 s to ask again for a log that was not there.
        for region, log in made.items():
            sources = [log.source(each) for each in REGIONS if each != region]
            await log.stream.ensure({**log.config(1), "sources": sources})
        yield made


async def test_each_event_reaches_each_region_once_and_a_link_carries_nothing_else(logs):
    for number in range(EVENTS):
        await patiently(lambda number=number: logs["first"].stream.append(f"log.first.k{number}.some.thing", BULK))
    await logs["third"].stream.append("log.third.k.some.thing", b"{}")
    async with asyncio.timeout(120):
        while min([await patiently(log.stream.tip) for log in logs.values()]) <= EVENTS:
            await asyncio.sleep(0.1)

    for log in logs.values():
        subjects = [stored.subject async for stored in log.stream.read(">", 0, await log.stream.tip())]
        assert len(subjects) == len(set(subjects)) == EVENTS + 1

    ours, theirs = logs["first"].stream.bus, logs["second"].stream.bus
    private = Private(ours, "first")
    await private.stream.ensure(private.config(1))
    with pytest.raises(Unreachable):
        await Stream(theirs, private.stream.name).info()
    with pytest.raises(Unreachable):
        await theirs.request(f"link.first.api.CONSUMER.CREATE.{private.stream.name}.c.x", b"{}", 1)
    with pytest.raises(Unreachable):
        await Stream(theirs, logs["first"].stream.name).append("log.first.k.some.thing", b"{}")
