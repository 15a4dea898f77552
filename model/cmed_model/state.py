"""The part of the log that a process holds in memory."""

from collections.abc import Iterator
from math import inf

from cmed_model import keys
from cmed_model.directory import Directory
from cmed_model.history import Entry, History
from cmed_model.incident import Incident
from cmed_schemas.messages import Fact
from cmed_schemas.problems import NotFound


class State:
    def __init__(self, region: str) -> None:
        self.region = region
        self.histories: dict[str, History] = {}

    def add(self, entry: Entry[Fact]) -> None:
        self.histories.setdefault(entry.key, History()).add(entry)

    def history(self, key: str) -> History:
        return self.histories.get(key) or History()

    @property
    def directory(self) -> Directory:
        return self.history(keys.region_key(self.region)).fold(Directory)

    def incident(self, incident_id: str) -> Incident:
        incident = self.history(incident_id).fold(Incident)
        if not incident.exists:
            raise NotFound(f"There is no incident {incident_id}.")
        return incident

    def incidents(self) -> Iterator[Incident]:
        folded = (history.fold(Incident) for key, history in self.histories.items() if keys.is_incident(key))
        return (incident for incident in folded if incident.exists)

    def open_incidents(self) -> list[Incident]:
        """Newest first."""
        still_open = (incident for incident in self.incidents() if incident.is_open)
        return sorted(still_open, key=lambda incident: incident.declaration.seq, reverse=True)

    def sharing_beds_with(self, incident: Incident) -> list[Incident]:
        """The incident, and the others whose reports and patients count against the same beds."""
        if not incident.is_real:
            return [incident]
        return next(episode for episode in self._episodes() if incident in episode)

    def _episodes(self) -> Iterator[list[Incident]]:
        """Runs of real incidents. Each lasts until none of them is open."""
        episode: list[Incident] = []
        ends = 0.0
        for incident in sorted((each for each in self.incidents() if each.is_real), key=lambda i: i.declaration.seq):
            if episode and incident.declaration.seq > ends:
                yield episode
                episode = []
            episode.append(incident)
            ends = max(ends, incident.closing.seq if incident.closing else inf)
        yield episode

    def live_keys(self) -> set[str]:
        """What must stay in memory. Anything else can be folded again when it is asked for."""
        running = (episode for episode in self._episodes() if any(incident.is_open for incident in episode))
        return (
            {key for key, history in self.histories.items() if history.last_seq and not keys.is_incident(key)}
            | {incident.id for incident in self.open_incidents()}
            | {incident.id for episode in running for incident in episode}
        )

    def keys_behind(self, incident_id: str) -> tuple[str, ...]:
        """The other keys that a closed incident's views need."""
        closing = self.history(incident_id).fold(Incident).closing
        return closing.fact.shared_with if closing else ()

    def as_it_ended(self, incident_id: str) -> "State":
        """The region, the closures and the shared beds as they were at a closed incident's last entry."""
        seq = self.history(incident_id).entries[-1].seq
        wanted = {incident_id, *self.keys_behind(incident_id)}
        then = State(self.region)
        then.histories = {
            key: history.until(seq)
            for key, history in self.histories.items()
            if key in wanted or not keys.is_incident(key)
        }
        return then
