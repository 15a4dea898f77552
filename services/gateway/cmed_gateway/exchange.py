"""One HTTP request to a query that the gateway answers itself."""

import re
from collections.abc import Awaitable, Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from aiohttp import web

from cmed_core.settings import Settings
from cmed_gateway.callers import Caller
from cmed_schemas.base import Model
from cmed_schemas.messages import Routed
from cmed_schemas.problems import Malformed, Unidentified

_HOST = re.compile(r"[A-Za-z0-9_.:\[\]-]{1,260}")


@dataclass
class Exchange:
    request: web.Request
    settings: Settings
    identified: Caller | None
    response: web.Response = field(default_factory=lambda: web.Response(content_type="application/json"))

    @property
    def caller(self) -> Caller:
        if self.identified is None:
            raise Unidentified("Sign in first.")
        return self.identified

    @property
    def origin(self) -> str:
        """Where people reach this center."""
        if self.settings.public_url:
            return self.settings.public_url
        if not _HOST.fullmatch(self.request.host):
            raise Malformed("The Host header should be this center's name or address.")
        return f"{self.request.scheme}://{self.request.host}"

    @property
    def address(self) -> str:
        """Where the request came from. Only the entries that our own proxies added can be believed."""
        forwarded = ",".join(self.request.headers.getall("X-Forwarded-For", ())).split(",")
        chain = [*filter(None, map(str.strip, forwarded)), self.request.remote or ""]
        return chain[max(0, len(chain) - 1 - self.settings.proxies)]


Handlers = Mapping[type[Routed], Callable[[Any, Exchange], Awaitable[Model]]]
