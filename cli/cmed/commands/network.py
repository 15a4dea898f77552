"""`cmed cluster` and `cmed link`."""

import asyncio
from pathlib import Path
from typing import Annotated

import typer

from cmed.commands.options import DEFAULT_DATA, Data
from cmed.mistakes import Mistake

cluster = typer.Typer(help="Run one region on three centers.", no_args_is_help=True)
link = typer.Typer(help="Link neighboring regions, and admit other software to the bus.", no_args_is_help=True)

RegionName = Annotated[
    str | None, typer.Option(envvar="CMED_REGION", help="This region's name or file, if no center has run here yet.")
]
CLUSTER_PORT = 6222


def _pairs(given: list[str], example: str) -> dict[str, str]:
    pairs = [each.partition("=") for each in given]
    if wrong := next((name for name, _, value in pairs if not value), None):
        raise Mistake(f"Write {wrong} as NAME=VALUE, such as {example}.")
    return {name.lower(): value for name, _, value in pairs}


def _region_id(data: Path, region: str | None) -> str:
    from cmed import environment
    from cmed.whereabouts import Whereabouts

    found = Whereabouts.read(data)
    return found.region if found else environment.region(environment.settings(region=region)).id


@cluster.command()
def init(
    centers: Annotated[list[str], typer.Argument(metavar="NAME=HOST[:PORT]...", help="Three. The port is 6222.")],
    region: Annotated[str, typer.Option(help="A bundled region's name, or a region file.")],
    url: Annotated[list[str] | None, typer.Option(metavar="NAME=URL", help="Where people reach that center.")] = None,
    output: Annotated[Path, typer.Option(help="Where to write the three folders.")] = Path("cmed-cluster"),
) -> None:
    """Write a data folder for each of three centers, with TLS files and credentials.

    ```
    cmed cluster init --region southeast-ma plymouth=10.0.1.5 barnstable=10.0.2.5 bristol=10.0.3.5
    ```
    """
    from cmed import environment
    from cmed.operating.cluster import write_files

    hosts = _pairs(centers, "plymouth=10.0.1.5")
    addresses = {
        name: host if ":" in host.rpartition("]")[2] else f"{host}:{CLUSTER_PORT}" for name, host in hosts.items()
    }
    origins = {name: each.rstrip("/") for name, each in _pairs(url or [], "plymouth=https://a.cmed.example").items()}
    write_files(output, environment.region(environment.settings(region=region)).id, addresses, origins)
    typer.echo("Move each folder to its own machine, privately, and start it there:")
    for name in addresses:
        typer.echo(f"  cmed up --region {region} --data {output / name}")


@cluster.command("go-alone")
def go_alone(
    data: Data = DEFAULT_DATA,
    sure: Annotated[bool, typer.Option("--the-others-are-gone", help="Do not ask.")] = False,
) -> None:
    """Make the last center of three writable. Stop it first, and start it again afterward.

    Use it only when the other two are down and will be kept down. This center leaves the cluster for good and no longer
    listens for them. Its copy may lack the last entries, if it was cut off before they failed.
    """
    from cmed.operating import cluster

    if not sure:
        typer.confirm("Are both other centers down, and will they be kept down?", abort=True)
    aside = asyncio.run(cluster.go_alone(data))
    typer.echo(f"This center now stands alone. Start it with `cmed up`. Delete {aside} once you have a new backup.")


@cluster.command()
def demo(fast: Annotated[bool, typer.Option("--fast", help="Do not pause between steps.")] = False) -> None:
    """Run three centers on this machine, kill one in the middle of a drill, and watch the drill finish."""
    from cmed.operating.demonstration import demonstrate
    from cmed.terminal.interruption import INTERRUPTED, run_until_interrupted
    from cmed.terminal.narration import verdict
    from cmed.terminal.screen import screen

    console = screen()
    if (outcome := run_until_interrupted(demonstrate(console, fast=fast))) is None:
        raise typer.Exit(INTERRUPTED)
    console.print(verdict(outcome))
    raise typer.Exit(0 if outcome.passed else 1)


@link.command()
def invite(
    neighbor: Annotated[str, typer.Argument(help="The other region's id.")],
    at: Annotated[list[str] | None, typer.Option(metavar="HOST:PORT", help="Where each center here listens.")] = None,
    region: RegionName = None,
    data: Data = DEFAULT_DATA,
) -> None:
    """Listen for a neighboring region, and print its invitation. That holds a password: send it privately.

    Example: `cmed link invite southeast-ma --at cmed.example:7422 > invitation.json`
    """
    from cmed.operating import links

    typer.echo(links.invite(data, _region_id(data, region), neighbor, at or ()).model_dump_json(indent=2))
    typer.echo(_RESTART.format(data=data), err=True)


@link.command()
def accept(invitation: Path, data: Data = DEFAULT_DATA) -> None:
    """Take up a neighboring region's invitation.

    Example: `cmed link accept invitation.json`
    """
    from cmed.operating import links
    from cmed.whereabouts import Whereabouts

    found = Whereabouts.read(data)
    made = links.accept(data, found.region if found else None, invitation)
    typer.echo(f"Linked to {made.neighbour}. {_RESTART.format(data=data)}", err=True)


@link.command()
def integrators(
    port: Annotated[int, typer.Option(min=1, max=65535, help="On 127.0.0.1.")] = 4222,
    region: RegionName = None,
    data: Data = DEFAULT_DATA,
) -> None:
    """Print a NATS address at which other software can subscribe to events, and do nothing else.

    Run again, it replaces the password. It takes effect when the center next starts.
    """
    from cmed.embedded.nats_settings import INTEGRATOR
    from cmed.embedded.port import HOST
    from cmed.operating import links

    made = links.admit_integrators(data, _region_id(data, region), port)
    typer.echo(f"nats://{INTEGRATOR}:{made.password}@{HOST}:{made.port}")


_RESTART = "Copy {data}/network/links to this region's other centers, if any, and restart each in turn."
