"""A view as JSON, kept row by row, and the change from one version of it to the next."""

import zlib
from collections.abc import Iterator
from functools import cache
from typing import Any, get_args, get_origin

from pydantic import TypeAdapter

from cmed_schemas.base import Model


def version_of(body: bytes) -> str:
    """It follows from the content alone, so every center gives the same view the same version."""
    return f"{zlib.crc32(body):x}-{len(body):x}"


@cache
def _lists_of_rows(kind: type[Model]) -> dict[str, TypeAdapter[Any]]:
    lists = {name: get_args(f.annotation) for name, f in kind.model_fields.items() if get_origin(f.annotation) is tuple}
    return {
        name: TypeAdapter(row)
        for name, (row, *more) in lists.items()
        if more == [...] and isinstance(row, type) and issubclass(row, Model)
    }


class Rendering:
    """A row that is the same object as in the rendering before is not written again."""

    def __init__(self, view: Model, before: "Rendering | None" = None) -> None:
        lists, known = _lists_of_rows(type(view)), before.written if before else {}
        self._view = view  # while it is held, no other object can have the id of one of its rows
        self.head = view.model_dump_json(exclude=set(lists)).encode()
        self.rows: dict[str, list[bytes]] = {}
        self.written: dict[int, bytes] = {}
        for name, adapter in lists.items():
            rows = getattr(view, name)
            self.rows[name] = written = [known.get(id(row)) or adapter.dump_json(row) for row in rows]
            self.written.update(zip(map(id, rows), written, strict=True))
        parts = [b'"%b":[%b]' % (name.encode(), b",".join(rows)) for name, rows in self.rows.items()]
        self.body = b"{%b}" % b",".join(filter(None, [self.head[1:-1], *parts]))
        self.version = version_of(self.body)

    def change_from(self, before: "Rendering") -> bytes:
        """The members of a JSON object: `head` has the fields that are not lists, and `rows` each list that changed."""
        changed = (
            b'"%b":[%b]' % (name.encode(), b",".join(_spliced(before.rows[name], rows)))
            for name, rows in self.rows.items()
            if rows != before.rows[name]
        )
        head = b'"head":%b,' % self.head if self.head != before.head else b""
        return b'%b"rows":{%b}' % (head, b",".join(changed))


def _spliced(before: list[bytes], after: list[bytes]) -> Iterator[bytes]:
    """Each part is a new row, or `[start, end]` for a run of the rows before."""
    places = {row: place for place, row in enumerate(before)}
    start = end = 0
    for row in after:
        if (place := places.get(row)) != end:
            if end > start:
                yield b"[%d,%d]" % (start, end)
            start = end = place or 0
        if place is None:
            yield row
        else:
            end += 1
    if end > start:
        yield b"[%d,%d]" % (start, end)
