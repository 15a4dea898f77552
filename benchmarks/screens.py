"""Screens that open the views which the console opens. They parse very little, and paint nothing."""

import asyncio
import re
import time
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

import aiohttp

from cmed_schemas.messages import API, ROUTES

Views = dict[str, dict[str, Any]]
"""The fields of each, by its query's name."""

_PROMPT_CHANGE = re.compile(rb'"view":"(?:capacity|trips|reconciliation|roll-call|timeline)","seq":(\d+)')
_EVENT = re.compile(rb'id: (\d+)\ndata: \{"specversion":"1.0","id":"([^"]+)"')


def views_of(role: str, incident: str, hospital: str = "") -> Views:
    everyones: Views = {"incident": {}, "capacity": {}, "reconciliation": {}}
    own: dict[str, Views] = {
        "scene": {"trips": {}},
        "hospital": {
            "roll-call": {},
            "trips": {"hospital": hospital},
            "timeline": {"last": 30, "mine": "true"},
            "forecast": {"hospital": hospital},
        },
        "dispatcher": {
            "roll-call": {},
            "trips": {"state": "en-route"},
            "timeline": {"last": 30},
            "radio": {"last": 30},
            "radio-queue": {},
            "scene-plan": {},
        },
    }
    in_incident = {name: fields | {"incident": incident} for name, fields in (everyones | own[role]).items()}
    return in_incident | {"region": {}, "open-incidents": {}}


def contents(views: Views) -> dict[str, Any]:
    return {"views": {name: {"name": name, "fields": fields} for name, fields in views.items()}}


@dataclass
class Seen:
    last_shown: dict[int, float] = field(default_factory=dict)
    """For each sequence at which rows were pushed, when the last screen that they were for had them."""
    sequences: dict[str, int] = field(default_factory=dict)
    received_bytes: int = 0
    errors: Counter[str] = field(default_factory=Counter)

    def lags(self, answered_at: Mapping[str, float]) -> Iterator[float]:
        """From each command's answer until every screen whose rows it changed had them."""
        pushes = sorted(self.last_shown)
        for event, at in answered_at.items():
            if (place := bisect_left(pushes, self.sequences[event])) == len(pushes):
                self.errors["a command was never shown"] += 1
            else:
                yield max(0, self.last_shown[pushes[place]] - at)


@dataclass
class Screens:
    http: aiohttp.ClientSession
    url: str
    seen: Seen = field(default_factory=Seen)

    async def fetch(self, token: str, views: Views) -> None:
        for name, fields in views.items():
            route = ROUTES[name].route
            rest = {each: value for each, value in fields.items() if each not in route.path_fields}
            url = self.url + API + route.path.format_map(fields)
            async with self.http.get(url, params=rest, headers=_as(token)) as reply:
                reply.raise_for_status()
                await reply.read()

    async def watch(self, token: str, views: Views, opened: asyncio.Event) -> None:
        async with self.http.post(f"{self.url}{API}/screens", json=contents(views), headers=_as(token)) as stream:
            await self.fetch(token, views)
            opened.set()
            async for chunk in stream.content.iter_chunks():
                self.seen.received_bytes += len(text := chunk[0])
                self.seen.errors["a view was lost"] += text.count(b'"to":""')
                self.seen.last_shown |= dict.fromkeys(_numbers(_PROMPT_CHANGE.findall(text)), time.monotonic())
        self.seen.errors["a stream ended"] += 1

    async def note_sequences(self, token: str, opened: asyncio.Event) -> None:
        async with self.http.get(f"{self.url}{API}/events", headers=_as(token)) as stream:
            opened.set()
            while frame := await stream.content.readuntil(b"\n\n"):
                if found := _EVENT.match(frame):
                    self.seen.sequences[found[2].decode()] = int(found[1])


def _numbers(found: Iterable[bytes]) -> Iterator[int]:
    return map(int, set(found))


def _as(token: str) -> dict[str, str]:
    return {"Authorization": f"Bearer {token}"}
