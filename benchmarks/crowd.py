"""Writers that work one incident, and the region that they work in."""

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
    answered_at: dict[str, float] = field(default_factory=dict)
    """By the id of each command's event, on the monotonic clock that all processes share."""
    errors: Counter[str] = field(default_factory=Counter)


@dataclass
class Crowd:
    http: aiohttp.ClientSession
    url: str
    incident: str
    score: Score = field(default_factory=Score)

    async def send(self, token: str, command: str, writer: int = 0, **fields: Any) -> None:
        headers, began = {"Authorization": f"Bearer {token}", "Idempotency-Key": uuid.uuid4().hex}, time.perf_counter()
        body = {"incident": self.incident, **fields}
        async with self.http.post(f"{self.url}{API}/commands/{command}", json=body, headers=headers) as reply:
            answer = await reply.read()
        if reply.status == 200:
            self.score.answered_at[json.loads(answer)["id"]] = time.monotonic()
        else:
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


def _leaving(trip: dict[str, str], number: int) -> Iterator[tuple[str, dict[str, Any]]]:
    load = [{"category": color, "tag": f"{number}-{color}", "name": f"Test {number}"} for color in ("red", "green")]
    yield "record-departure", trip | {"unit": f"Medic {number}", "patients": load}
    yield "acknowledge-inbound", trip
    yield "report-capacity", {"hospital": trip["hospital"], "counts": {"red": 5, "green": 20}}


def session() -> aiohttp.ClientSession:
    return aiohttp.ClientSession(
        connector=aiohttp.TCPConnector(limit=0), timeout=aiohttp.ClientTimeout(), auto_decompress=False
    )
