"""The fields that a request gives, in its path, its query string or its body."""

from typing import Any

from aiohttp import web
from aiohttp.http import HttpProcessingError

from cmed_schemas.problems import Invalid, Malformed, TooLarge
from cmed_schemas.reading import read_object

MOST_BODY_BYTES = 1 << 20


async def in_body(request: web.Request) -> dict[str, Any]:
    too_large = TooLarge("The body is over 1 MiB.")
    if (request.content_length or 0) > MOST_BODY_BYTES:
        raise too_large
    try:
        body = await request.read()
    except web.HTTPRequestEntityTooLarge:
        raise too_large from None
    except (web.RequestPayloadError, HttpProcessingError):
        raise Malformed("The body is not encoded as its headers say.") from None
    if len(body) > MOST_BODY_BYTES:  # chunked or compressed
        raise too_large
    return read_object(body)


async def of_query(request: web.Request) -> dict[str, Any]:
    """A field with two values is refused, since using either would answer another question than was meant."""
    fields: dict[str, Any] = dict(request.match_info)
    if request.method == "POST":
        given = list((await in_body(request)).items())
    else:
        given = [(name, value) for name, value in request.query.items() if value]
    for name, value in given:
        if fields.setdefault(name, value) != value:
            raise Invalid.field(printable(name[:60]), "is given twice, with different values.")
    return fields


def printable(text: str) -> str:
    """Bytes of a request's head that are not UTF-8 cannot be put in an answer as they are."""
    return text.encode(errors="replace").decode()
