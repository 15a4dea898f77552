"""`cmed demo`."""

import typer

from cmed.commands.options import DemoPort, Parts, Speed


def demo(parts: Parts = None, speed: Speed = None, port: DemoPort = None) -> None:
    """Watch a whole incident, on a center that is thrown away afterward.

    It plays a bus crash in Boston in about a minute, and in a terminal then keeps the center up until Ctrl-C.

    ```
    cmed demo
    cmed demo --as scene
    cmed demo --as MGH
    ```
    """
    from cmed import bundled
    from cmed.drill.clock import Pace
    from cmed.drill.script import Drill
    from cmed.terminal.demonstration import Demonstration
    from cmed.terminal.interruption import INTERRUPTED, run_until_interrupted
    from cmed.terminal.screen import screen

    drill = bundled.load(Drill, "drills", "bus-crash")
    played = drill.parts_named(parts or ())
    pace = Pace.chosen(drill.speed, speed, fast=False, person=bool(played))
    demonstration = Demonstration(drill, pace, played, screen())
    run_until_interrupted(demonstration.run(port))
    if demonstration.outcome is None:
        raise typer.Exit(INTERRUPTED)
    # A visitor who leaves the script has not broken anything.
    raise typer.Exit(0 if demonstration.outcome.passed or played else 1)
