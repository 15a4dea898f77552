"""Three centers on this machine, and a drill that outlasts the one it was using."""

import dataclasses
import socket
from contextlib import AsyncExitStack, ExitStack
from pathlib import Path
from tempfile import TemporaryDirectory

from rich.console import Console

from cmed import bundled
from cmed.drill.clock import Pace
from cmed.drill.notes import Note, Outcome
from cmed.drill.player import play
from cmed.drill.script import Drill
from cmed.local import local_center, whereabouts
from cmed.mistakes import Mistake
from cmed.operating.cluster import write_files
from cmed.terminal import scratch
from cmed.terminal.narration import narrated
from cmed_core.health import survey
from cmed_core.requests import Requests

NAMES = ("north", "east", "west")
KILL_AFTER_NOTES = 45


def _free_addresses() -> dict[str, str]:
    with ExitStack() as held:
        ports = [held.enter_context(socket.create_server(("127.0.0.1", 0))).getsockname()[1] for _ in NAMES]
    return {name: f"127.0.0.1:{port}" for name, port in zip(NAMES, ports, strict=True)}


async def demonstrate(console: Console, *, fast: bool) -> Outcome:
    scratch.forget_settings()
    drill = bundled.load(Drill, "drills", "bus-crash")
    async with AsyncExitStack() as stack:
        folder = Path(stack.enter_context(TemporaryDirectory(prefix="cmed-demo-", ignore_cleanup_errors=True)))
        write_files(folder, "boston", _free_addresses(), {})
        console.print("Starting three centers for Boston: north, east and west...")
        children = {}
        for name in NAMES:
            children[name] = await scratch.start("boston", folder / name, scratch.ANY_PORT, folder / f"{name}.log")
            stack.push_async_callback(scratch.stop, children[name])
        for name, child in children.items():
            if not await scratch.becomes_ready(child, folder / name):
                raise Mistake(f"The center {name} did not start.\n{(folder / f'{name}.log').read_text()[-1000:]}")
        west = await stack.enter_async_context(local_center(folder / "west"))
        urls = tuple(whereabouts(folder / name).urls[0] for name in NAMES)
        center = dataclasses.replace(west, whereabouts=west.whereabouts.model_copy(update={"urls": urls}))
        console.print("Everyone works through north.")
        notes = 0

        def narrate(note: Note) -> None:
            nonlocal notes
            console.print(narrated(note))
            if (notes := notes + 1) == KILL_AFTER_NOTES:
                children["north"].kill()
                console.print("NORTH HAS BEEN KILLED. Nobody does anything about it.", style="bold white on red")

        pace = Pace.chosen(drill.speed, None, fast=fast, person=False)
        outcome = await play(drill, center, pace, narrate)
        for check in (await survey(Requests(west.bus, "boston", "west"))).items:
            if check.name == "copies":
                console.print(f"West says of the log's copies: {check.text}")
        return outcome
