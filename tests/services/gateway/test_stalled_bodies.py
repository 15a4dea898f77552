import asyncio

from aiohttp import ClientSession, web
from aiohttp.test_utils import TestServer

from cmed_gateway import fields, guards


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
