import socket
import ssl
from contextlib import asynccontextmanager

import pytest
from aiohttp import web

from cmed.client import Client
from cmed.operating.certificates import Authority
from cmed_core.probes import listening
from cmed_schemas.problems import Invalid, Unreachable


@asynccontextmanager
async def serving(handler, tls=None):
    app = web.Application()
    app.add_routes([web.route("*", "/{path:.*}", handler)])
    with socket.create_server(("127.0.0.1", 0)) as bound:
        async with listening(app, bound, tls):
            yield f"{'https' if tls else 'http'}://127.0.0.1:{bound.getsockname()[1]}"


@pytest.mark.parametrize("url", ["", "127.0.0.1:1", "http://a..b", "http://127.0.0.1:99999", "http://me:Zq7@127.0.0.1"])
def test_an_address_that_cannot_work_is_refused_at_once(url):
    with pytest.raises(Invalid, match="address") as refusal:
        Client(url, "token")

    assert "Zq7" not in str(refusal.value)


async def test_a_redirect_is_told_and_not_followed():
    asked = []

    async def moved(request):
        asked.append(request.path)
        return web.Response(status=307, headers={"Location": "/elsewhere"})

    async with serving(moved) as url, Client(url, "token") as client:
        with pytest.raises(Invalid, match="redirects to '/elsewhere'"):
            await client.send("close-incident", {})
        with pytest.raises(Invalid, match="redirects"):
            await anext(client.events())

    assert "/elsewhere" not in asked


async def test_a_certificate_that_is_not_trusted_is_named_as_the_cause(tmp_path):
    Authority("test").write(tmp_path, "test", ["127.0.0.1"])
    tls = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    tls.load_cert_chain(tmp_path / "certificate.pem", tmp_path / "key.pem")

    async def never(_):
        raise AssertionError

    async with serving(never, tls) as url, Client(url, "token", patience=0) as client:
        with pytest.raises(Unreachable, match="certificate"):
            await client.send("close-incident", {})
