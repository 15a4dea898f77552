"""A gateway, as a link's process is told of it."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Peer:
    """The fields of `Gateway`. Importing the schemas would take most of the link's start, and so delay a takeover."""

    scheme: str
    host: str
    port: int
    listen: int
    source: str | None
    gain: float
    squelch: float | None
    echo: float
    watchdog: float | None
