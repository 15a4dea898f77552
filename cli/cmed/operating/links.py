"""Linking two regions: one invites, and the other accepts."""

from collections.abc import Sequence
from pathlib import Path

from cmed.embedded.folder import writing_in
from cmed.embedded.network import FOLDER, Integrators, Link, Network, host_of, read_file
from cmed.embedded.private import new_password
from cmed.mistakes import Mistake
from cmed.operating.certificates import Authority
from cmed_schemas.reading import read
from cmed_schemas.words import listed


def invite(data: Path, region: str, neighbor: str, addresses: Sequence[str]) -> Link:
    """Listen for the neighbor, and return its side of the link."""
    folder, links = data / FOLDER / "links", Network.of(data).links
    hosted = next((link for link in links if link.authority is None), None)
    if hosted and addresses and set(addresses) != set(hosted.addresses):
        raise Mistake(f"This region already listens for neighbors at {listed(hosted.addresses)}. Leave out --at.")
    if not hosted and not addresses:
        raise Mistake("Say where the neighbor reaches this region, with --at HOST:PORT for each of its centers.")
    given = {"region": region, "neighbour": neighbor, "addresses": hosted.addresses if hosted else addresses}
    ours = read(Link, given | {"password": new_password()})
    if ours.neighbour == ours.region:
        raise Mistake("A region cannot be its own neighbor.")
    with writing_in(data):
        if not hosted:
            Authority(region).write(folder, region, map(host_of, ours.addresses))
        ours.save(folder / f"{ours.neighbour}.json")
        theirs = {"region": ours.neighbour, "neighbour": ours.region, "authority": (folder / "ca.pem").read_text()}
    return ours.model_copy(update=theirs)


def accept(data: Path, region: str | None, invitation: Path) -> Link:
    link = read_file(Link, invitation)
    if link is None or link.authority is None:
        raise Mistake(f"{invitation} is not an invitation. The other region makes one with `cmed link invite`.")
    if region not in {None, link.region}:
        raise Mistake(f"This invitation is for the region {link.region}, and {data} holds {region}.")
    with writing_in(data):
        link.save(data / FOLDER / "links" / f"{link.neighbour}.json")
    return link


def admit_integrators(data: Path, region: str, port: int) -> Integrators:
    made = Integrators(region=region, port=port, password=new_password())
    with writing_in(data):
        made.save(data / FOLDER / "integrators.json")
    return made
