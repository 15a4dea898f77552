"""`/healthz`, `/readyz` and `/metrics`, which every process serves."""

import socket
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager
from ssl import SSLContext

from aiohttp import web
from prometheus_client import CONTENT_TYPE_LATEST, generate_latest

from cmed_core import metrics
from cmed_schemas.problems import NotFound, Problem, Unreachable

LONGEST_HEADER = 32 << 10
"""A browser sends every cookie of the parent domain in one header, which can pass aiohttp's 8 KiB."""


def probes(obstacle: Callable[[], str | None]) -> list[web.RouteDef]:
    """`obstacle` says why commands cannot be served, or gives None."""

    async def health(_: web.Request) -> web.Response:
        return web.Response(text="alive\n")

    async def readiness(_: web.Request) -> web.Response:
        why_not = obstacle()
        return web.Response(status=503 if why_not else 200, text=f"{why_not or 'ready'}\n")

    async def measurements(_: web.Request) -> web.Response:
        for measure in metrics.before_scrape.values():
            measure()
        return web.Response(body=generate_latest(), headers={"Content-Type": CONTENT_TYPE_LATEST})

    return [web.get("/healthz", health), web.get("/readyz", readiness), web.get("/metrics", measurements)]


def problem_response(problem: Problem) -> web.Response:
    headers = {401: {"WWW-Authenticate": "Bearer"}, 429: {"Retry-After": "1"}, 503: {"Retry-After": "1"}}
    return web.Response(
        status=problem.status,
        body=problem.model_dump_json().encode(),
        content_type="application/problem+json",
        headers=headers.get(problem.status),
    )


def probes_only(obstacle: Callable[[], str | None]) -> web.Application:
    """For a service with no routes of its own, and for any process until it has started."""

    async def anything_else(_: web.Request) -> web.Response:
        why_not = obstacle()
        declined = Unreachable(why_not) if why_not else NotFound("This service has no such route. Ask the gateway.")
        return problem_response(declined.problem)

    app = web.Application()
    app.add_routes([*probes(obstacle), web.route("*", "/{path:.*}", anything_else)])
    return app


@asynccontextmanager
async def listening(app: web.Application, bound: socket.socket, tls: SSLContext | None = None) -> AsyncIterator[None]:
    """Serve on a copy of the socket, so that one application can follow another and no connection is refused."""
    runner = web.AppRunner(
        app, access_log=None, shutdown_timeout=1, handle_signals=False, max_field_size=LONGEST_HEADER
    )
    await runner.setup()
    try:
        await web.SockSite(runner, bound.dup(), backlog=2048, ssl_context=tls).start()
        yield
    finally:
        await runner.cleanup()
