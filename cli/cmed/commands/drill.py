"""`cmed drill`."""

from typing import Annotated

import typer

from cmed.commands.options import DEFAULT_DATA, Data, Json, Parts, Speed


def drill(
    name: Annotated[str | None, typer.Argument(help="A bundled drill or a file. Without it, they are listed.")] = None,
    fast: Annotated[bool, typer.Option("--fast", help="Do not pause between steps.")] = False,
    speed: Speed = None,
    parts: Parts = None,
    check: Annotated[bool, typer.Option("--check", help="Only read the file, and name any fault's line.")] = False,
    patience: Annotated[float, typer.Option(min=0, help="Seconds that an expectation may take to come true.")] = 15,
    data: Data = DEFAULT_DATA,
    as_json: Json = False,
) -> None:
    """Play an exercise against the running center.

    It exits 0 if all that the drill expects comes true.

    ```
    cmed drill bus-crash --fast
    cmed drill airliner --as scene --as dispatcher
    cmed drill ./night-shift.yaml --check
    ```
    """
    from cmed import bundled
    from cmed.drill.clock import Pace
    from cmed.drill.notes import Outcome
    from cmed.drill.player import play
    from cmed.drill.script import Drill
    from cmed.local import local_center
    from cmed.terminal import narration
    from cmed.terminal.exchange import print_json
    from cmed.terminal.interruption import INTERRUPTED, run_until_interrupted
    from cmed.terminal.screen import screen

    console = screen()
    if name is None:
        drills = {each: bundled.load(Drill, "drills", each) for each in bundled.names("drills")}
        narration.list_drills(console, drills, as_json=as_json)
        return
    script = bundled.load(Drill, "drills", name)
    played = script.parts_named(parts or ())
    if check:
        narration.list_drills(console, {name: script}, as_json=as_json)
        return
    pace = Pace.chosen(script.speed, speed, fast=fast, person=bool(played), patience=patience)
    # With --json, standard output holds the outcome alone.
    aside = screen(stderr=as_json)

    async def run() -> Outcome:
        async with local_center(data) as center:
            for part in played:
                token = await center.lend(part.name, part.role, part.hospital, part.district)
                who = f"To play {part.name}, open" if len(played) > 1 else f"You are {part.name}. Open"
                aside.out(f"{who} {narration.sign_in_link(center.urls[0], token)}")
            if played:
                await narration.until_ready(aside)
            return await play(script, center, pace, lambda note: aside.print(narration.narrated(note)), played)

    if (outcome := run_until_interrupted(run())) is None:
        raise typer.Exit(INTERRUPTED)
    if as_json:
        print_json(console, outcome.model_dump())
    screen(stderr=as_json or not outcome.passed).print(narration.verdict(outcome))
    raise typer.Exit(0 if outcome.passed else 1)
