"""The part of the log that a process holds in memory."""

import hmac
from collections.abc import Iterator
from dataclasses import replace
from datetime import UTC, datetime, timedelta

from cmed_model import keys
from cmed_model.directory import Directory, Roster
from cmed_model.history import Entry, History
from cmed_model.incident import Incident
from cmed_model.pool import Pool
from cmed_schemas.messages import Afterthought, Fact
from cmed_schemas.problems import NotFound

_NEVER = datetime.max.replace(tzinfo=UTC)
LINK_SILENCE = timedelta(seconds=5)  # a link has a heartbeat every second


def is_linked(heard: datetime | None, now: datetime) -> bool:
    return heard is not None and now - heard < LINK_SILENCE


def _as_guest(entry: Entry[Fact]) -> Entry[Fact] | None:
    """What happens in a pool is also part of its incident's history."""
    incident = getattr(entry.fact, "incident", None) if keys.is_pool(entry.key) else None
    return replace(entry, key=incident) if incident else None


class State:
    def __init__(self, region: str, secret: bytes = b"") -> None:
        self.region = region
        self._secret = secret
        self.histories: dict[str, History] = {}
        self.heard: dict[str, datetime | None] = {}
        """For each neighbour, when its link last carried anything."""

    def seal(self, text: str) -> str:
        """Stands for a text, and cannot be used to guess it."""
        return hmac.digest(self._secret, b"seal " + text.encode(), "sha256")[:10].hex()

    def add(self, entry: Entry[Fact]) -> None:
        self.histories.setdefault(entry.key, History()).add(entry)
        if (guest := _as_guest(entry)) and guest.key in self.histories:
            self.histories[guest.key].add(guest, guest=True)

    def guests_of(self, key: str) -> list[Entry[Fact]]:
        pools = (history for each, history in self.histories.items() if keys.is_pool(each))
        return [guest for pool in pools for guest in map(_as_guest, pool.entries) if guest and guest.key == key]

    def history(self, key: str) -> History:
        return self.histories.get(key) or History()

    @property
    def directory(self) -> Directory:
        return Directory(self.region, lambda region: self.history(keys.region_key(region)).fold(Roster))

    def incident(self, incident_id: str) -> Incident:
        incident = self.history(incident_id).fold(Incident)
        if not incident.exists:
            raise NotFound(f"There is no incident {incident_id}.")
        return incident

    def incidents(self) -> Iterator[Incident]:
        folded = (history.fold(Incident) for key, history in self.histories.items() if keys.is_incident(key))
        return (incident for incident in folded if incident.exists)

    def open_incidents(self) -> list[Incident]:
        """Those that concern this region, newest first."""
        still_open = (each for each in self.incidents() if each.is_open and each.concerns(self.region))
        return sorted(still_open, key=lambda incident: incident.declaration.seq, reverse=True)

    def sharing_beds_with(self, incident: Incident, region: str = "") -> list[Incident]:
        """The incident, and the others whose reports and patients count against the same region's beds."""
        if not incident.is_real:
            return [incident]
        return next((episode for episode in self._episodes(region) if incident in episode), [incident])

    def _episodes(self, region: str) -> Iterator[list[Incident]]:
        """Runs of real incidents, each until none of them is open. By time, on which two regions' logs agree."""
        episode: list[Incident] = []
        ends = _NEVER
        real = (each for each in self.incidents() if each.is_real and region in each.regions)
        for incident in sorted(real, key=lambda each: each.declaration.event.time):
            if episode and incident.declaration.event.time > ends:
                yield episode
                episode = []
            closed = incident.closing.event.time if incident.closing else _NEVER
            ends = max(ends, closed) if episode else closed
            episode.append(incident)
        yield episode

    def live_keys(self) -> set[str]:
        """What must stay in memory. Anything else can be folded again when it is asked for."""
        still_open = [incident for incident in self.incidents() if incident.is_open]
        episodes = (
            episode for region in {r for each in still_open for r in each.regions} for episode in self._episodes(region)
        )
        running = (episode for episode in episodes if any(incident.is_open for incident in episode))
        return (
            {key for key, history in self.histories.items() if history.last_seq and not keys.is_incident(key)}
            | {incident.id for incident in self.incidents() if incident.is_open or incident.late_trips}
            | {
                each.incident
                for key, pool in self.histories.items()
                if keys.is_pool(key)
                for each in pool.fold(Pool).out.values()
            }
            | {incident.id for episode in running for incident in episode}
        )

    def keys_behind(self, incident_id: str) -> tuple[str, ...]:
        """The other keys that a closed incident's views need."""
        closing = self.history(incident_id).fold(Incident).closing
        return closing.fact.shared_with if closing else ()

    def last_act(self, incident_id: str) -> Entry[Fact]:
        return next(
            each for each in reversed(self.history(incident_id).entries) if not isinstance(each.fact, Afterthought)
        )

    def as_it_stood(self, incident_id: str, moment: datetime) -> "State":
        """The log up to the first entry that was recorded after `moment`."""
        incident = self.incident(incident_id)
        wanted = {incident_id, *(each.id for each in self.incidents() if each.is_real and incident.is_real)}
        kept = {key: each for key, each in self.histories.items() if key in wanted or not keys.is_incident(key)}
        since = (entry for each in kept.values() for entry in each.entries if entry.seq > incident.declaration.seq)
        unknown = min((entry.seq for entry in since if entry.event.time > moment), default=None)
        then = State(self.region)
        then.heard = self.heard
        then.histories = {key: each.until(unknown - 1) if unknown else each for key, each in kept.items()}
        return then

    def as_it_ended(self, incident_id: str) -> "State":
        """The region, the closures and the shared beds as they were at a closed incident's last entry."""
        seq = self.last_act(incident_id).seq
        wanted = {incident_id, *self.keys_behind(incident_id)}
        then = State(self.region)
        then.heard = self.heard
        then.histories = {
            key: history if key == incident_id else history.until(seq)
            for key, history in self.histories.items()
            if key in wanted or not keys.is_incident(key)
        }
        return then
