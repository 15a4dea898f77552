"""What a rule or a view is given: the state, the time, who asks, and the incident in question."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property

from cmed_model import keys
from cmed_model.directory import Directory
from cmed_model.history import History, S
from cmed_model.incident import Incident
from cmed_model.state import State
from cmed_schemas.access import SYSTEM, Account
from cmed_schemas.base import region_of
from cmed_schemas.problems import Refused
from cmed_schemas.region import Hospital, Region


@dataclass
class Situation:
    state: State
    now: datetime
    about: str | None = None
    account: Account = SYSTEM

    @cached_property
    def incident(self) -> Incident:
        return self.state.incident(self.about or "")

    @cached_property
    def directory(self) -> Directory:
        return self.state.directory

    @property
    def region(self) -> Region:
        return self.directory.region

    def hospitals(self, also: Iterable[str] = ()) -> list[Hospital]:
        """Those of the region in charge and those that a neighbour alerted, alphabetical by name."""
        incident = self.incident
        lent = (hospital for hospital in incident.alerted if region_of(hospital) != incident.neighbour)
        return self.directory.in_order({*self.directory.roster(incident.neighbour).hospitals, *lent, *also})

    def minds(self, hospital: str) -> bool:
        """Whether this region's dispatcher looks after it: every hospital of its own incident, and its own in any."""
        return not (self.incident.neighbour and region_of(hospital))

    @property
    def history(self) -> History:
        return self.state.history(self.incident.id)

    def fold(self, kind: type[S]) -> S:
        """A fold of the incident's events."""
        return self.history.fold(kind)

    def running(self) -> list["Situation"]:
        """One for each incident whose clocks run."""
        return [Situation(self.state, self.now, each.id) for each in self.state.open_incidents() if each.is_running]

    def for_viewing(self) -> "Situation":
        """A closed incident is shown as it ended, whatever has happened in the region since."""
        if self.about is None or self.incident.is_open:
            return self
        return Situation(
            self.state.as_it_ended(self.about), self.history.entries[-1].event.time, self.about, self.account
        )


@dataclass(kw_only=True)
class Decision(Situation):
    """The situation in which a command is decided."""

    at: datetime
    """When it really happened."""
    idempotency_key: str
    body_hash: str
    private: dict[str, str] = field(default_factory=dict)
    """What must be kept in the private stream before the event is appended."""

    def in_charge(self) -> Incident:
        """The incident, for what only the region where it happened may do."""
        if neighbour := self.incident.neighbour:
            raise Refused(f"{self.directory.region_name(neighbour)} is in charge of this incident. Ask its dispatcher.")
        return self.incident

    def new_id(self, *what: str) -> str:
        return keys.derived_id(self.state.region, self.account.name, self.idempotency_key, self.about or "", *what)

    def keep_private(self, owner: str, text: str) -> str:
        """Keep `text` out of the log, and return the reference that the event holds in their place."""
        reference = f"{owner}.{self.new_id(owner, self.body_hash)}"
        self.private[reference] = text
        return reference
