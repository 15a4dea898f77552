import asyncio

import pytest
from aiohttp import ClientSession, web
from aiohttp.test_utils import TestServer

from cmed_gateway import fields, guards, priority


async def take_a_view(lane, served):
    async with lane.view():
        served.append("view")


@pytest.fixture
def lane(monkeypatch):
    monkeypatch.setattr(priority, "TURN_SECONDS", -1)
    return priority.Priority()


async def test_once_views_have_had_their_turn_the_next_waits_for_the_command_under_way(lane, monkeypatch):
    monkeypatch.setattr(priority, "LONGEST_WAIT_SECONDS", 600)
    served = []
    with lane.command():
        views = asyncio.gather(*(take_a_view(lane, served) for _ in range(2)))
        for _ in range(20):
            await asyncio.sleep(0)
        served.append("command")
    await views

    assert served == ["view", "command", "view"]


async def test_a_command_that_never_ends_does_not_starve_the_views(lane):
    served = []
    with lane.command():
        await asyncio.gather(*(take_a_view(lane, served) for _ in range(3)))

    assert served == ["view"] * 3


async def test_a_body_that_stalls_is_refused(monkeypatch):
    async def echo(request):
        return web.json_response(await fields.in_body(request))

    async def stalling():
        yield b"{"
        await asyncio.Future()

    monkeypatch.setattr(fields, "SECONDS_FOR_A_MEBIBYTE", 0.01)
    app = web.Application(middlewares=[guards.problems])
    app.router.add_post("/", echo)
    async with (
        TestServer(app) as server,
        ClientSession() as http,
        http.post(server.make_url("/"), data=stalling()) as reply,
    ):
        assert reply.status == 400
        assert "stopped before its end" in (await reply.json())["detail"]
