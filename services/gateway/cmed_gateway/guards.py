"""What every answer has in common: errors as problems, the origins that may ask, and what a page may load."""

import time
from http import HTTPStatus
from urllib.parse import urlsplit

import structlog
from aiohttp import web
from aiohttp.typedefs import Handler
from prometheus_client import Histogram

from cmed_core.metrics import SECONDS
from cmed_core.probes import problem_response
from cmed_core.process import Process
from cmed_gateway.callers import CSRF_HEADER
from cmed_schemas.messages import API, COMMANDS
from cmed_schemas.problems import Declined, Problem

logger = structlog.get_logger()

COMMAND_SECONDS = Histogram(
    "cmed_command_seconds", "From a command's request to its answer.", ["command", "status"], buckets=SECONDS
)

_PREFLIGHT = {
    "Access-Control-Allow-Methods": "GET, POST, DELETE",
    "Access-Control-Allow-Headers": f"Authorization, Content-Type, Idempotency-Key, Last-Event-ID, {CSRF_HEADER}",
    "Access-Control-Max-Age": "7200",
}


@web.middleware
async def problems(request: web.Request, handler: Handler) -> web.StreamResponse:
    began = time.monotonic()
    try:
        response = await handler(request)
    except Declined as declined:
        response = problem_response(declined.problem)
    except web.HTTPError as error:
        detail = f"There is no route {request.method} {request.path[:200]}. See {API}/openapi.json."
        if error.status == HTTPStatus.METHOD_NOT_ALLOWED and request.method == "OPTIONS":
            return web.Response(status=HTTPStatus.NO_CONTENT, headers=_PREFLIGHT)
        response = problem_response(Problem(title=error.reason, status=error.status, detail=detail))
    except ConnectionError:
        raise  # the client has gone
    except Exception:
        logger.exception("a request met a fault", method=request.method)
        response = problem_response(Declined("The centre met a fault of its own, and has logged it.").problem)
    if (name := request.path.removeprefix(f"{API}/commands/")) in COMMANDS:
        COMMAND_SECONDS.labels(name, response.status).observe(time.monotonic() - began)
    return response


class Headers:
    def __init__(self, process: Process) -> None:
        self._process = process

    async def add(self, request: web.Request, response: web.StreamResponse) -> None:
        headers = response.headers
        headers["X-Content-Type-Options"] = "nosniff"
        headers["Referrer-Policy"] = "strict-origin"  # tile servers ask for the origin
        headers["Vary"] = "Origin, Accept-Encoding"
        headers.setdefault("Cache-Control", "no-store")
        if not request.path.startswith(API):
            headers["Content-Security-Policy"] = self._policy()
        if (origin := request.headers.get("Origin")) in self._process.settings.centres:
            headers["Access-Control-Allow-Origin"] = origin
            headers["Access-Control-Allow-Credentials"] = "true"

    def _policy(self) -> str:
        directory = self._process.memory.state.directory
        tiles = urlsplit(directory.region.tiles.url) if directory.applied and directory.region.tiles else None
        return "; ".join(
            [
                "default-src 'none'",
                "script-src 'self' 'wasm-unsafe-eval'",
                "style-src 'self'",
                "img-src 'self' data: blob:" + (f" {tiles.scheme}://{tiles.netloc}" if tiles else ""),
                "font-src 'self'",
                "media-src 'self' blob:",
                " ".join(["connect-src 'self'", *self._process.settings.centres]),
                "worker-src 'self'",
                "manifest-src 'self'",
                "base-uri 'none'",
                "form-action 'none'",
                "frame-ancestors 'none'",
            ]
        )
