"""What the center and a link's process tell each other."""

from dataclasses import dataclass
from enum import StrEnum

from cmed_radio.audio.samples import Samples
from cmed_radio.link.packets import Drop


@dataclass(frozen=True)
class Permit:
    """Lets the link transmit a little longer, so that it falls silent if its center freezes."""


@dataclass(frozen=True)
class Send:
    """Part of a transmission. The first part keys the transmitter."""

    number: int
    samples: Samples
    last: bool


@dataclass(frozen=True)
class Cut:
    """Unkey now."""


Order = Permit | Send | Cut


class Outcome(StrEnum):
    SENT = "sent"
    BUSY = "busy"
    CUT = "cut"
    FAILED = "failed"


@dataclass(frozen=True)
class Finished:
    number: int
    outcome: Outcome


@dataclass(frozen=True)
class Over:
    """What another station sent, from key-up to release."""

    samples: Samples
    unit: int | None = None
    keys: str = ""
    after: int = 0
    """The number of this station's last transmission before it began."""
    overlapped: bool = False
    """It was already under way when that transmission ended, so it is no answer to it."""
    lost: int = 0
    """Packets."""


@dataclass(frozen=True)
class Condition:
    keyed: bool
    busy: bool
    sound: Samples
    """Both directions since the last report, for those who listen live."""
    drops: dict[Drop, int]
    """Since the last report."""


@dataclass(frozen=True)
class Fault:
    """The gateway cannot be used."""

    cause: str


Report = Finished | Over | Condition | Fault
