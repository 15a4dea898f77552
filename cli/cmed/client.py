"""A client of the public HTTP API, which retries with the same key and moves on to another center."""

import asyncio
import json
import time
import uuid
from collections.abc import AsyncGenerator, Awaitable, Callable, Mapping, Sequence
from contextlib import suppress
from typing import Any, Self, TypeVar
from urllib.parse import quote, urlsplit

import aiohttp
from pydantic import ValidationError
from pydantic_core import to_json

from cmed.frames import fields_in
from cmed_schemas.messages import ALIASES, API, ROUTES, SERVICE_SECONDS, File, Routed, Upload
from cmed_schemas.problems import Declined, Invalid, NotFound, Problem, TooFast, Unreachable
from cmed_schemas.words import suggestion

Json = dict[str, Any]
T = TypeVar("T")

_SPARE_SECONDS = 9  # for the gateway to wait out a change of leader
_STREAM = aiohttp.ClientTimeout(sock_connect=2, sock_read=6)  # a healthy center says something every two seconds


class Client:
    """Raises a subclass of `Declined`. It is `Unreachable` once `patience` seconds have gone by without an answer."""

    def __init__(self, urls: str | Sequence[str], token: str, *, patience: float = 30) -> None:
        self._urls = [_address(url) for url in (urls.split(",") if isinstance(urls, str) else urls)]
        self._token = token.strip()
        if not (self._token.isascii() and self._token.isprintable()):
            raise Invalid("That is not a token: it holds a line break or an odd letter. Copy it again, in one piece.")
        self._patience = patience

    async def __aenter__(self) -> Self:
        self._http = aiohttp.ClientSession(headers={"Authorization": f"Bearer {self._token}"})
        return self

    async def __aexit__(self, *_: object) -> None:
        await self._http.close()

    async def send(self, name: str, fields: Mapping[str, Any], key: str | None = None) -> Json:
        """Send a command, and return its event."""
        if key and not (key.isascii() and key.isprintable()):
            raise Invalid("An idempotency key should be plain letters, digits and punctuation, on one line.")
        path = f"{API}/commands/{quote(name, safe='')}"
        return await self._request("POST", path, body=fields, key=key or str(uuid.uuid4()))

    async def ask(self, name: str, fields: Mapping[str, Any] | None = None) -> Json:
        """Ask a query by its name, and join its pages."""
        kind, path, given = _addressed(name, fields or {})
        if kind.route.answer is File:
            raise Invalid(f"The answer to {name} is a file. Save it with `cmed export`.")
        if issubclass(kind, Upload):
            content = given.pop("content", b"")
            body = content.encode() if isinstance(content, str) else content
            return await self._request("POST", path, body=body, params=_as_texts(given), seconds=kind.seconds_allowed)
        if kind.route.method == "POST":
            return await self._request("POST", path, body=given)
        view = await self._request(kind.route.method, path, params=_as_texts(given))
        while view.get("next"):
            page = await self._request("GET", view["next"])
            view = page | {"items": view["items"] + page["items"]}
        return view

    async def fetch(self, name: str, fields: Mapping[str, Any]) -> File:
        """Ask a query whose answer is a file."""
        kind, path, given = _addressed(name, fields)
        return await self._exchange("GET", path, _as_file, params=_as_texts(given), seconds=kind.seconds_allowed)

    async def events(self, opened: asyncio.Event | None = None) -> AsyncGenerator[Json]:
        """Events from now on, with no gap and no repeat. `opened` is set once none can be missed."""
        headers: dict[str, str] = {}
        heard = time.monotonic()
        while time.monotonic() - heard < self._patience:
            url = self._urls[0]
            with suppress(aiohttp.ClientError, TimeoutError, Unreachable, TooFast):
                async for field, value in self._stream_lines(url, dict(headers)):
                    heard = time.monotonic()
                    if field == "data":
                        yield json.loads(value)
                    elif field == "id":
                        headers["Last-Event-ID"] = value
                        if opened:
                            opened.set()
                    elif value.startswith("stale") and len(self._urls) > 1:
                        break
            await self._move_on_from(url)
        raise Unreachable(f"The live stream of {self._urls[0]} cannot be reached.")

    async def _stream_lines(self, url: str, headers: dict[str, str]) -> AsyncGenerator[tuple[str, str]]:
        async with self._http.get(
            f"{url}{API}/events", headers=headers, timeout=_STREAM, allow_redirects=False
        ) as response:
            if response.status != 200:
                raise await _declined(response)
            async for field in fields_in(response.content.iter_any()):
                yield field

    async def _request(self, method: str, path: str, **request: Any) -> Json:
        return await self._exchange(method, path, _as_json, **request)

    async def _exchange(
        self,
        method: str,
        path: str,
        take: Callable[[aiohttp.ClientResponse], Awaitable[T]],
        *,
        body: Mapping[str, Any] | bytes | None = None,
        params: dict[str, str] | None = None,
        key: str | None = None,
        seconds: float = SERVICE_SECONDS,
    ) -> T:
        media_type = Upload.media_type if isinstance(body, bytes) else "application/json"
        headers = {"Content-Type": media_type} | ({"Idempotency-Key": key} if key else {})
        data = None if body is None else body if isinstance(body, bytes) else to_json(body)
        timeout = aiohttp.ClientTimeout(total=seconds + _SPARE_SECONDS, sock_connect=2)
        deadline = time.monotonic() + self._patience
        while True:
            url = self._urls[0]
            try:
                async with self._http.request(
                    method,
                    url + path,
                    data=data,
                    params=params,
                    headers=headers,
                    timeout=timeout,
                    allow_redirects=False,
                ) as response:
                    if response.status != 200:
                        raise await _declined(response)
                    return await take(response)
            except aiohttp.InvalidURL:
                raise _not_an_address(url) from None
            except (aiohttp.ClientError, TimeoutError, Unreachable, TooFast) as error:
                if time.monotonic() > deadline:
                    raise _given_up(url, error) from None
            await self._move_on_from(url)

    async def _move_on_from(self, url: str) -> None:
        if self._urls[0] == url:  # another request may have moved on already
            self._urls.append(self._urls.pop(0))
        await asyncio.sleep(0.2)


def _address(given: str) -> str:
    """Checked here, since aiohttp raises errors of several kinds for a bad one, and only when it is used."""
    url = given.strip().rstrip("/")
    with suppress(ValueError):
        parts = urlsplit(url)
        if "@" in parts.netloc:
            raise Invalid("A center's address takes no name or password. The token stands for them.")
        if parts.scheme in {"http", "https"} and (parts.hostname or "").encode("idna") and parts.port != 0:
            return url
    raise _not_an_address(url)


def _not_an_address(url: str) -> Invalid:
    return Invalid(f"{url} is not an address such as http://127.0.0.1:8080.")


def _given_up(url: str, error: Exception) -> Declined:
    if isinstance(error, aiohttp.ClientConnectorCertificateError):
        return Unreachable(
            f"The certificate of {url} is not trusted, has expired or is for another name. "
            "If its authority is your own, set SSL_CERT_FILE to that authority's PEM file."
        )
    return error if isinstance(error, Declined) else Unreachable(f"{url} does not answer. Is the center running?")


def _addressed(name: str, fields: Mapping[str, Any]) -> tuple[type[Routed], str, Json]:
    """The query, its path, and the fields that are not in the path."""
    if (name := ALIASES.get(name, name)) not in ROUTES:
        raise NotFound(f"There is no view {name}.{suggestion(name, ROUTES)}")
    route = ROUTES[name].route
    given = {field: value for field, value in fields.items() if value is not None}
    path = API + route.path
    for field in route.path_fields:
        if field not in given:
            raise Invalid.field(field, "is required.")
        path = path.replace(f"{{{field}}}", quote(str(given.pop(field)), safe=""))
    return ROUTES[name], path, given


def _as_texts(fields: Json) -> dict[str, str]:
    return {field: str(value) for field, value in fields.items()}


async def _as_json(response: aiohttp.ClientResponse) -> Json:
    answer: Json = await response.json()
    return answer


async def _as_file(response: aiohttp.ClientResponse) -> File:
    return File.model_validate(
        {
            "name": (response.content_disposition and response.content_disposition.filename) or response.url.name,
            "content_type": response.content_type,
            "content": await response.read(),
            "stale_since": response.headers.get("Cmed-Stale-Since"),
        }
    )


async def _declined(response: aiohttp.ClientResponse) -> Declined:
    # Followed, a redirect would lose the token, and either turn a command into a GET or hand its body to another site.
    if response.status // 100 == 3 and (elsewhere := response.headers.get("Location")):
        return Invalid(f"{response.url.origin()} redirects to {elsewhere[:200]!r}. Give the center's own address.")
    try:
        return Declined.of(Problem.model_validate_json(await response.read()))
    except ValidationError:
        kind = Unreachable if response.status in {502, 503, 504} else Declined
        return kind(f"{response.url.origin()} answered {response.status}, and not as a cmed center does.")
