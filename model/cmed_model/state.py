"""The part of the log that a process holds in memory."""

import hmac
from collections.abc import Iterator
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from operator import itemgetter
from typing import cast

from cmed_model import keys
from cmed_model.directory import Directory, Roster
from cmed_model.history import Entry, History
from cmed_model.incident import Incident
from cmed_model.incident_merges import carried
from cmed_model.pool import Pool
from cmed_schemas.corrections import IncidentsMerged
from cmed_schemas.messages import Afterthought, Fact, Request
from cmed_schemas.problems import NotFound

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
        self._merged: dict[str, Entry[IncidentsMerged]] = {}
        """By the incident that each closed."""

    def seal(self, text: str) -> str:
        """Stands for a text, and cannot be used to guess it."""
        return hmac.digest(self._secret, b"seal " + text.encode(), "sha256")[:10].hex()

    def add(self, entry: Entry[Fact]) -> None:
        self.histories.setdefault(entry.key, History()).add(entry)
        if isinstance(entry.fact, IncidentsMerged):
            self._merge(cast("Entry[IncidentsMerged]", entry))
        elif guest := _as_guest(entry):
            self._host(guest)
        elif keys.is_incident(entry.key):
            self._pass_on(entry)

    def _host(self, guest: Entry[Fact]) -> None:
        if guest.key in self.histories:
            self.histories[guest.key].add(guest, guest=True)
        self._pass_on(guest)

    def _pass_on(self, entry: Entry[Fact]) -> None:
        """What is still entered in an incident that was merged away counts in the other."""
        if (merge := self._merged.get(entry.key)) and (guest := carried(entry, merge)):
            self._host(guest)

    def _merge(self, merge: Entry[IncidentsMerged]) -> None:
        fact = merge.fact
        self._merged[fact.incident] = merge
        self._host(replace(merge, key=fact.incident))
        for guest in self._brought_by(merge):
            self._host(guest)

    def _brought_by(self, merge: Entry[IncidentsMerged]) -> list[Entry[Fact]]:
        """The merge itself comes last, so that its size-up is the one that stands."""
        entries = (carried(each, merge) for each in self.history(merge.fact.incident).entries)
        return [*filter(None, entries), replace(merge, key=merge.fact.into)]

    def adopt(self, key: str, history: History) -> None:
        """Take a history that was read or copied whole."""
        self.histories[key] = history
        if keys.is_merges(key):
            self._merged |= {each.fact.incident: each for each in history.all(IncidentsMerged)}

    def guests_of(self, key: str) -> list[Entry[Fact]]:
        """What its history holds beyond its own key's entries. Those merged into it must be in memory."""
        pools = (history for each, history in self.histories.items() if keys.is_pool(each))
        guests = [guest for pool in pools for guest in map(_as_guest, pool.entries) if guest and guest.key == key]
        guests += [replace(self._merged[key], key=key)] if key in self._merged else []
        return guests + [
            guest for merge in self._merged.values() if merge.fact.into == key for guest in self._brought_by(merge)
        ]

    def parts_of(self, key: str) -> list[str]:
        """The incidents that were merged into this one, also by way of another."""
        direct = (each for each, merge in self._merged.items() if merge.fact.into == key)
        return [part for each in direct for part in (each, *self.parts_of(each))]

    def whole_of(self, key: str) -> str:
        """The incident that this one is now part of, or itself."""
        while key in self._merged:
            key = self._merged[key].fact.into
        return key

    def meant_by(self, request: Request) -> str | None:
        return self.whole_of(request.about) if request.about and request.follows_merges else request.about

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
        if not incident.is_real or incident.merged_into:
            return [incident]
        episode = next((each for each in self._episodes(region) if incident in each), [incident])
        return [each for each in episode if not each.merged_into]

    def _episodes(self, region: str) -> list[list[Incident]]:
        """Runs of real incidents, each until none of them is open. By time, on which two regions' logs agree."""
        episodes: list[list[Incident]] = []
        ends = datetime.min.replace(tzinfo=UTC)
        real = (each for each in self.incidents() if each.is_real and region in each.regions)
        for span, incident in sorted(((span, each) for each in real for span in each.spans), key=itemgetter(0)):
            if span.start > ends:
                episodes.append([])
            ends = max(ends, span.end)
            if incident not in episodes[-1]:
                # One that was reopened brings along the run that it was part of.
                before = next((each for each in episodes[:-1] if incident in each), None)
                joining = episodes.pop(episodes.index(before)) if before else [incident]
                episodes[-1] += joining
        return episodes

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
                incident
                for key, pool in self.histories.items()
                if keys.is_pool(key)
                for each in pool.fold(Pool).out.values()
                for incident in (each.incident, self.whole_of(each.incident))
            }
            | {incident.id for episode in running for incident in episode}
        )

    def keys_behind(self, incident_id: str) -> set[str]:
        """The other keys that the views of an incident need once it has closed, or has been reopened."""
        return self.history(incident_id).fold(Incident).related | {self.whole_of(incident_id)} - {incident_id}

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
        return self._with({key: each.until(unknown - 1) if unknown else each for key, each in kept.items()})

    def as_it_ended(self, incident_id: str) -> "State":
        """The region, the closures and the shared beds as they were at a closed incident's last entry."""
        seq = self.last_act(incident_id).position
        wanted = {incident_id, *self.keys_behind(incident_id)}
        return self._with(
            {
                key: history if key == incident_id else history.until(seq)
                for key, history in self.histories.items()
                if key in wanted or not keys.is_incident(key)
            }
        )

    def _with(self, histories: dict[str, History]) -> "State":
        then = State(self.region)
        then.heard = self.heard
        for key, history in histories.items():
            then.adopt(key, history)
        return then
