"""Serves the console's built files."""

import asyncio
from pathlib import Path

from aiohttp import web

from cmed_schemas.problems import NotFound

STATIC = Path(__file__).with_name("static").resolve()

_TYPES = {".webmanifest": "application/manifest+json", ".wasm": "application/wasm", ".js": "text/javascript"}


def routes() -> list[web.RouteDef]:
    return [web.get("/", _file), web.get(r"/{name:(?!api/)[\w-]+(?:[./][\w-]+)*}", _file)]


async def _file(request: web.Request) -> web.StreamResponse:
    name = request.match_info.get("name", "index.html")
    path = STATIC / name
    if len(name) > 200 or not await asyncio.to_thread(path.is_file):
        missing = "The console has not been built. Run `make install`." if name == "index.html" else "No such file."
        raise NotFound(missing)
    # An asset's name holds the hash of its content.
    headers = {"Cache-Control": "public, max-age=31536000, immutable" if name.startswith("assets/") else "no-cache"}
    if path.suffix in _TYPES:
        headers["Content-Type"] = _TYPES[path.suffix]
    return web.FileResponse(path, headers=headers)
