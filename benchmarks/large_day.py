"""70 hospitals, 1,000 patients, 300 screens and 50 writers on one incident, beside the same writers with no screen."""

import argparse
import asyncio
from pathlib import Path
from tempfile import TemporaryDirectory

import uvloop

from benchmarks import machine
from benchmarks.crowd import Crowd, Score, region_of, session
from benchmarks.fanout import percentile
from tests.support.centre import Centre

HOSPITALS, WRITERS, TRIPS = 70, 50, 500
COMMANDS_IN_A_TRIP = 4
SCREENS = {"hospital": 210, "scene": 60, "dispatcher": 30}


async def day(centre: Centre, seconds: float, *, watched: bool) -> Score:
    desk = centre.caller()
    incident = desk.declare(mode="actual", patients=2 * TRIPS, location={"text": "The middle", "lat": 42, "lon": -71})
    writers = [centre.token(name=f"writer {n}") for n in range(WRITERS)]
    screens = [(role, f"H{n % HOSPITALS}") for role, count in SCREENS.items() for n in range(count)] if watched else []
    tokens = [centre.token(role, hospital if role == "hospital" else None) for role, hospital in screens]
    async with session() as http:
        crowd, watching = Crowd(http, centre.url, incident), []
        for token, (role, hospital) in zip(tokens, screens, strict=True):
            watching.append(asyncio.create_task(crowd.watch(token, role, hospital, opened := asyncio.Event())))
            await opened.wait()
        pause = seconds * WRITERS / TRIPS / COMMANDS_IN_A_TRIP
        await asyncio.gather(
            *(crowd.carry(token, n, range(n, TRIPS, WRITERS), HOSPITALS, pause) for n, token in enumerate(writers))
        )
        for task in watching:
            task.cancel()
        for outcome in await asyncio.gather(*watching, return_exceptions=True):
            if isinstance(outcome, Exception):
                crowd.score.errors[repr(outcome)] += 1
    desk.send("close-incident", incident=incident, reason="The benchmark is over")
    return crowd.score


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.large_day", description=__doc__)
    parser.add_argument("--seconds", type=float, default=60, help="in which all 1,000 patients are moved (60)")
    seconds = parser.parse_args().seconds
    with TemporaryDirectory() as folder, Centre(folder, region_of(HOSPITALS, Path(folder))) as centre:
        scores = {
            name: uvloop.run(day(centre, seconds, watched=on))
            for name, on in {"no screen": False, "300 screens": True}.items()
        }
    print(f"{'':12}{'commands':>9}{'median':>8}{'99th':>8}{'longest':>8}  in ms. Goal: 99% within 250.")
    for name, score in scores.items():
        figures = "".join(f"{percentile(score.seconds, share) * 1000:8.0f}" for share in (0.5, 0.99, 1))
        fairness = f"fewest by one writer: {min(score.by_writer.values())}, errors: {dict(score.errors) or 0}"
        print(f"{name:12}{len(score.seconds):9}{figures}  {fairness}")
    views = scores["300 screens"].view_seconds
    print(
        f"{'their views':12}{len(views):9}"
        + "".join(f"{percentile(views, share) * 1000:8.0f}" for share in (0.5, 0.99, 1))
    )
    print(f"\n{machine.described()}")


if __name__ == "__main__":
    main()
