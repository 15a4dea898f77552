"""Screens that fetch views as the console does, and writers that work one incident. They parse very little."""

import asyncio
import json
import random
import time
import uuid
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import aiohttp

from cmed_schemas.messages import API

HOSPITAL_VIEWS = [
    "",
    "roll-call",
    "capacity",
    "reconciliation",
    "trips?hospital={}",
    "timeline?last=100",
]
SCENE_VIEWS = ["", "capacity", "trips"]
BOARD_VIEWS = [
    "",
    "roll-call",
    "capacity",
    "reconciliation",
    "trips?state=en-route",
    "timeline?last=50",
    "radio?last=20",
]
REST_SECONDS = 0.1
SPREAD_SECONDS = {"hospital": 4.0, "scene": 1.5, "dispatcher": 0.0}


def region_of(hospitals: int, folder: Path) -> Path:
    dice = random.Random(hospitals)
    listed = [
        {
            "id": f"H{n}",
            "name": f"Hospital {n}",
            "location": {"lat": 42 + dice.uniform(-0.4, 0.4), "lon": -71 + dice.uniform(-0.4, 0.4)},
            "trauma_level": dice.choice([1, 2, 3, None, None]),
            "capabilities": ["surgery", "decon"],
        }
        for n in range(hospitals)
    ]
    path = folder / f"region-{hospitals}.yaml"
    path.write_text(json.dumps({"id": "large", "name": "Large", "timezone": "UTC", "hospitals": listed}, indent=1))
    return path


@dataclass
class Score:
    seconds: list[float] = field(default_factory=list)
    by_writer: Counter[int] = field(default_factory=Counter)
    view_seconds: list[float] = field(default_factory=list)
    errors: Counter[str] = field(default_factory=Counter)


@dataclass
class Crowd:
    http: aiohttp.ClientSession
    url: str
    incident: str
    score: Score = field(default_factory=Score)
    at: str | None = None
    """When every command says that it happened."""

    async def send(self, token: str, command: str, writer: int = 0, **fields: Any) -> None:
        headers, began = {"Authorization": f"Bearer {token}", "Idempotency-Key": uuid.uuid4().hex}, time.perf_counter()
        body = {"incident": self.incident, "at": self.at, **fields}
        async with self.http.post(f"{self.url}{API}/commands/{command}", json=body, headers=headers) as reply:
            await reply.read()
        if reply.status != 200:
            self.score.errors[f"{command} {reply.status}"] += 1
        self.score.seconds.append(time.perf_counter() - began)
        self.score.by_writer[writer] += 1

    async def carry(self, token: str, writer: int, trips: range, hospitals: int, pause: float) -> None:
        """Each trip has two patients and four commands. It arrives two trips later, so that many are on the road."""
        dice, on_the_road = random.Random(writer), []
        for number in trips:
            trip = {"trip": f"t{number}", "hospital": f"H{dice.randrange(hospitals)}"}
            on_the_road.append(trip)
            steps = (
                [*_leaving(trip, number), ("record-arrival", on_the_road.pop(0))]
                if len(on_the_road) > 2
                else _leaving(trip, number)
            )
            for command, fields in steps:
                await asyncio.sleep(dice.uniform(0, 2 * pause))
                await self.send(token, command, writer, **fields)

    async def watch(self, token: str, role: str, hospital: str, opened: asyncio.Event) -> None:
        headers = {"Authorization": f"Bearer {token}"}
        paths = {"hospital": HOSPITAL_VIEWS, "scene": SCENE_VIEWS, "dispatcher": BOARD_VIEWS}[role]
        wanted = {path.format(hospital): asyncio.Event() for path in paths}
        loop, planned, own = asyncio.get_running_loop(), set(), f'"hospital":"{hospital}"'.encode()

        def later(path: str) -> None:
            planned.discard(path)
            wanted[path].set()

        async with asyncio.TaskGroup() as fetchers, self.http.get(f"{self.url}{API}/events", headers=headers) as stream:
            for path, event in wanted.items():
                fetchers.create_task(self._fetch(path, event, headers))
            opened.set()
            async for chunk in stream.content.iter_any():
                spread = 0 if role == "hospital" and own in chunk else SPREAD_SECONDS[role]
                for path in wanted if b"data: " in chunk else ():
                    if not spread:
                        wanted[path].set()
                    elif path not in planned:
                        planned.add(path)
                        loop.call_later(spread * random.uniform(0.5, 1), later, path)
            self.score.errors["a stream ended"] += 1

    async def _fetch(self, path: str, wanted: asyncio.Event, headers: dict[str, str]) -> None:
        url = f"{self.url}{API}/incidents/{self.incident}/{path}".rstrip("/")
        while await wanted.wait():
            wanted.clear()
            began = time.perf_counter()
            async with self.http.get(url, headers=headers) as reply:
                await reply.read()
            if reply.status != 200:
                self.score.errors[f"{path.partition('?')[0]} {reply.status}"] += 1
            self.score.view_seconds.append(time.perf_counter() - began)
            await asyncio.sleep(REST_SECONDS * wanted.is_set())


def _leaving(trip: dict[str, str], number: int) -> Iterator[tuple[str, dict[str, Any]]]:
    load = [{"category": color, "tag": f"{number}-{color}", "name": f"Test {number}"} for color in ("red", "green")]
    yield "record-departure", trip | {"unit": f"Medic {number}", "patients": load}
    yield "acknowledge-inbound", trip
    yield "report-capacity", {"hospital": trip["hospital"], "counts": {"red": 5, "green": 20}}


def session() -> aiohttp.ClientSession:
    return aiohttp.ClientSession(
        connector=aiohttp.TCPConnector(limit=0), timeout=aiohttp.ClientTimeout(), auto_decompress=False
    )
