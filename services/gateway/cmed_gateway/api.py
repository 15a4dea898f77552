"""The routes under /api/v1, made from the catalogues of commands and queries."""

import asyncio
import re
import uuid
from collections.abc import Awaitable, Callable
from functools import cache
from typing import Any

from aiohttp import web
from pydantic_core import to_json

from cmed_core.process import Process
from cmed_core.tasks import PATIENCE_SECONDS
from cmed_gateway import documents
from cmed_gateway.callers import Callers, refuse_forgery
from cmed_gateway.exchange import Exchange, Handlers
from cmed_gateway.views import Answer, Views
from cmed_schemas.messages import API, COMMANDS, QUERIES, Query
from cmed_schemas.problems import Invalid, Malformed, NotFound, TooLarge, Unreachable
from cmed_schemas.reading import read, read_object
from cmed_schemas.words import suggestion

MOST_BODY_BYTES = 1 << 20
GZIP_FROM_BYTES = 4096
_KEY = re.compile(r"[ -~]{1,200}")


class Api:
    def __init__(self, process: Process, callers: Callers, own: Handlers) -> None:
        self._process = process
        self._callers = callers
        self._own = own
        self._views = Views(process.requests, process.memory)

    def routes(self) -> list[web.RouteDef]:
        routes = [web.post(f"{API}/commands/{{name}}", self._command)]
        routes += [
            web.route(each.route.method, API + each.route.path, self._query_of(each)) for each in QUERIES.values()
        ]
        for name, document in {"openapi": documents.openapi, "asyncapi": documents.asyncapi}.items():
            routes += [web.get(f"{root}/{name}.json", _serving(document)) for root in (API, "")]
        return routes

    async def _command(self, request: web.Request) -> web.Response:
        account = (await self._callers.identify(request)).account
        refuse_forgery(request, self._callers.cookie, sets_cookie=False)
        name = request.match_info["name"]
        if (kind := COMMANDS.get(name)) is None:
            raise NotFound(f"There is no command {name[:60]}.{suggestion(name, COMMANDS)}")
        kind.admit(account)
        command = read(kind, await _body(request))
        command.authorise(account)
        key = request.headers.get("Idempotency-Key") or str(uuid.uuid4())
        if not _KEY.fullmatch(key):
            raise Invalid.field("Idempotency-Key", "should be at most 200 ASCII characters, such as a UUID.")
        if self._process.memory.follower.unreachable_for > PATIENCE_SECONDS:
            raise Unreachable(
                "This centre cannot reach a majority of the log's copies, and records nothing until it can."
            )
        event = await self._process.requests.command(command, account, key)
        return web.Response(body=event, content_type="application/json")

    def _query_of(self, kind: type[Query]) -> Callable[[web.Request], Awaitable[web.Response]]:
        async def answer(request: web.Request) -> web.Response:
            caller = None if kind.route.public else await self._callers.identify(request)
            refuse_forgery(request, self._callers.cookie, sets_cookie=kind.route.public)
            if caller:
                kind.admit(caller.account)
            given = await _body(request) if request.method == "POST" else {k: v for k, v in request.query.items() if v}
            query = read(kind, given | request.match_info)
            if caller:
                query.authorise(caller.account)
            exchange = Exchange(request, self._process.settings, caller)
            if kind in self._own:
                exchange.response.body = (await self._own[kind](query, exchange)).model_dump_json().encode()
                return exchange.response
            return _json(request, await self._views.answer(query, exchange.caller.account))

        return answer


async def _body(request: web.Request) -> dict[str, Any]:
    too_large = TooLarge("The body is over 1 MiB.")
    if (request.content_length or 0) > MOST_BODY_BYTES:
        raise too_large
    try:
        return read_object(await request.read())
    except web.HTTPRequestEntityTooLarge:
        raise too_large from None
    except web.RequestPayloadError:
        raise Malformed("The body is not encoded as its headers say.") from None


def _json(request: web.Request, answer: Answer) -> web.Response:
    if len(answer.body) >= GZIP_FROM_BYTES and "gzip" in request.headers.get("Accept-Encoding", ""):
        return web.Response(body=answer.gzipped, content_type="application/json", headers={"Content-Encoding": "gzip"})
    return web.Response(body=answer.body, content_type="application/json")


def _serving(document: Callable[[], documents.Json]) -> Callable[[web.Request], Awaitable[web.Response]]:
    made = cache(lambda: Answer(to_json(document())))

    async def serve(request: web.Request) -> web.Response:
        return _json(request, await asyncio.to_thread(made))

    return serve
