"""Waits for a view to show what a drill expects."""

import asyncio
import time
from typing import Any

from cmed.client import Client
from cmed.drill.matching import differences, matches
from cmed.drill.notes import Missed
from cmed.drill.steps import Expect, Fields

LOOK_EVERY = 0.1
MOST_TOLD = 3


async def come_true(step: Expect, client: Client, patience: float) -> Fields:
    """The view, or its first row that fits, once it is as expected."""
    deadline = time.monotonic() + patience
    while True:
        # The last look starts after the deadline, so a slow answer cannot use up the time.
        last_look = time.monotonic() >= deadline
        view = await client.ask(step.expect, step.fields)
        found, shortfalls = compare(step, view)
        if not shortfalls:
            return found
        if last_look:
            raise Missed(f"In {step.expect}, {'; '.join(shortfalls[:MOST_TOLD])}.")
        await asyncio.sleep(LOOK_EVERY)


def compare(step: Expect, view: Fields) -> tuple[Fields, list[str]]:
    if view.get("stale_since"):
        return {}, ["the center cannot reach the log"]
    if step.listing is None:
        return view, list(differences(step.shows, view))
    rows = [row for row in view[step.listing] if matches(step.where, row)]
    counted = "the number of rows" + (f" with {_worded(step.where)}" if step.where else "")
    shortfalls = list(differences(step.count or "at least 1", len(rows), counted))
    for row in rows:
        shortfalls += [f"{_whose(row)}{difference}" for difference in differences(step.shows, row)]
    return rows[0] if rows else {}, shortfalls


def _worded(where: Any) -> str:
    if not isinstance(where, dict):
        return str(where)
    return " and ".join(f"{name} {_worded(value)}" for name, value in where.items())


def _whose(row: Any) -> str:
    name = isinstance(row, dict) and (row.get("unit") or row.get("hospital"))
    return f"for {name} " if name else ""
