"""Keeps the table of patients in step with the log and the private stream.

It follows the copy of the log with a cursor of its own. A purge is an event like any other, so a centre whose database
was down meets it on catching up, before it answers a search.
"""

import asyncio
import time
from collections.abc import Awaitable, Callable, Mapping
from contextlib import suppress
from typing import TypeVar
from weakref import WeakKeyDictionary

from cmed_core.process import Process
from cmed_model import keys
from cmed_model.enquiries import ABOUT_ENQUIRIES, enquiries
from cmed_model.incident import Incident
from cmed_model.people import ABOUT_PEOPLE, Person, alias_of, last_purge, people
from cmed_records.database import Connection, DatabaseDown, TablesDropped, sql
from cmed_records.finding.terms import filed_under
from cmed_records.projection import Projection
from cmed_schemas.corrections import IncidentReclassified, IncidentsMerged
from cmed_schemas.history import EntryRestored, EntryVoided
from cmed_schemas.incidents import IncidentUpdated
from cmed_schemas.messages import EVENTS, Mode
from cmed_schemas.privacy import IdentitiesPurged
from cmed_schemas.problems import Unreachable
from cmed_schemas.reunification import EnquiryState, Findable

T = TypeVar("T")

BATCH = 2000
PAUSE_SECONDS = 1.0
CHECK_SECONDS = 3.0
WAIT_SECONDS = 2.5
BETWEEN_BREATHS = 50
"""Patients that are worked on before live commands are given a turn."""

_CHANGES = (
    *ABOUT_PEOPLE,
    *ABOUT_ENQUIRIES,
    EntryVoided,
    EntryRestored,
    IdentitiesPurged,
    IncidentUpdated,
    IncidentReclassified,
)
_CHANGING_TYPES = [name for name, kind in EVENTS.items() if issubclass(kind, _CHANGES)]


def table_row(patient: Findable, version: str) -> tuple[object, ...]:
    actual = patient.mode is Mode.ACTUAL
    return (
        patient.incident,
        patient.id,
        actual,
        patient.declared_at,
        version,
        filed_under(patient),
        patient.model_dump_json(),
    )


class Index:
    def __init__(self, projection: Projection, process: Process) -> None:
        self._projection = projection
        self._memory = process.memory
        self._private = process.private
        self._seq = -1
        self._turn = asyncio.Lock()
        self._versions: WeakKeyDictionary[Person, tuple[object, str]] = WeakKeyDictionary()

    async def run(self) -> None:
        checked = time.monotonic()
        while True:
            await asyncio.sleep(PAUSE_SECONDS)
            if self._seq < self._memory.follower.position or time.monotonic() - checked > CHECK_SECONDS:
                checked = time.monotonic()
                with suppress(Unreachable):
                    await self.catch_up()

    async def read(self, reading: Callable[[Connection], Awaitable[T]]) -> T:
        """Read the tables once they reflect the log as this process has it."""
        work = asyncio.create_task(self._read(reading))
        work.add_done_callback(lambda done: done.cancelled() or done.exception())  # nobody may be waiting by then
        try:
            async with asyncio.timeout(WAIT_SECONDS):
                return await asyncio.shield(work)
        except TimeoutError as error:
            raise DatabaseDown("it is slow, or is catching up") from error
        finally:
            work.cancel()  # and not awaited: its rollback would wait for a database that is frozen

    async def _read(self, reading: Callable[[Connection], Awaitable[T]]) -> T:
        if self._seq >= self._memory.follower.position:
            with suppress(TablesDropped):
                async with self._projection.database.connection() as connection:
                    if await connection.fetchval("SELECT seq FROM patients_progress") >= self._seq:
                        return await reading(connection)
        await self.catch_up()
        async with self._projection.database.connection() as connection:
            return await reading(connection)

    async def catch_up(self) -> None:
        upto = self._memory.follower.position
        await self._projection.catch_up()
        while True:
            async with self._turn, self._projection.database.connection() as connection, connection.transaction():
                reached = await self._index_some(connection, upto)
            self._seq = min(reached, upto)
            if reached >= upto:
                return

    async def _index_some(self, connection: Connection, upto: int) -> int:
        done: int = await connection.fetchval("SELECT seq FROM patients_progress FOR UPDATE")
        if done >= upto:
            return done
        reached = min(upto, done + BATCH)
        if await connection.fetchval("SELECT seq FROM progress") < reached:
            raise DatabaseDown("it is being built again")
        for key, seq, about_people in await connection.fetch(
            sql("last_entries"), done, reached, self._memory.log.region, _CHANGING_TYPES
        ):
            if keys.is_merges(key):
                await self._index_merges(connection, key, done)
                continue
            if seq:
                await self._note_last_entry(connection, key, seq)
            if about_people and keys.is_safe(key):
                await self._index_incident(connection, key)
        await connection.execute("UPDATE patients_progress SET seq = $1", reached)
        return reached

    async def _note_last_entry(self, connection: Connection, key: str, seq: int) -> None:
        rows = await connection.fetch("SELECT seq, region, key, type, body FROM events WHERE seq = $1", seq)
        for entry in self._projection.folded(rows).history(key).entries:
            await connection.execute(
                sql("save_retention"), key, seq, entry.event.time, isinstance(entry.fact, IdentitiesPurged)
            )

    async def _index_merges(self, connection: Connection, key: str, after: int) -> None:
        for merge in [each for each in self._memory.state.history(key).all(IncidentsMerged) if each.seq > after]:
            await self._index_incident(connection, merge.fact.into)

    async def _index_incident(self, connection: Connection, key: str) -> None:
        key = self._memory.state.whole_of(key)
        await self._memory.load(key)
        if parts := self._memory.state.parts_of(key):
            await connection.execute("DELETE FROM patients WHERE incident = ANY($1)", parts)
        history = self._memory.state.history(key)
        incident, purge = history.fold(Incident), last_purge(history)
        if not (incident.exists and "" in incident.regions):
            return
        asked = enquiries(history)
        names = await self._private.texts(key, (name for each in asked if each.person for name in each.references))
        looked_for = sum(each.state(asked, names) is EnquiryState.LOOKING for each in asked)
        await connection.execute(sql("save_reunification"), key, purge.event.time if purge else None, looked_for)
        setting = purge.seq if purge else 0, incident.size_up.location.text, incident.mode
        now: dict[str, tuple[Person, str]] = {}
        for n, person in enumerate(people(history), 1):
            now[person.id] = person, self._version(person, setting)
            if n % BETWEEN_BREATHS == 0:
                await asyncio.sleep(0)
        stored = {
            row[0]: row[1]
            for row in await connection.fetch("SELECT id, version FROM patients WHERE incident = $1", key)
        }
        stale = [each for each, version in stored.items() if each not in now or now[each][1] != version]
        await connection.execute("DELETE FROM patients WHERE incident = $1 AND id = ANY($2)", key, stale)
        changed = [(person, version) for person, version in now.values() if stored.get(person.id) != version]
        for start in range(0, len(changed), BETWEEN_BREATHS):
            some = changed[start : start + BETWEEN_BREATHS]
            texts = await self._private.texts(key, (each for person, _ in some for each in _references(person)))
            rows = [table_row(_findable(person, incident, texts), version) for person, version in some]
            await connection.copy_records_to_table("patients", records=rows)

    def _version(self, person: Person, setting: object) -> str:
        """A person whom no event has touched is the same object as before."""
        if (known := self._versions.get(person)) is None or known[0] != setting:
            known = self._versions[person] = setting, keys.derived_id(repr((setting, _state_of(person))))
        return known[1]


def _references(person: Person) -> list[str]:
    return [each for each in (person.private.get("description"), *(each.name for each in person.namings)) if each]


def _state_of(person: Person) -> tuple[object, ...]:
    """All that a row is made from, so that an unchanged one is neither fetched nor written again."""
    patient, arrival = person.patient, person.arrival and person.arrival.event.id
    who = list(person.records), person.tags, _references(person), person.private.get("name"), person.identity
    return (
        *who,
        patient.age_text or patient.age,
        patient.sex,
        patient.category,
        person.hospital,
        arrival,
        person.disposition,
    )


def _findable(person: Person, incident: Incident, texts: Mapping[str, str]) -> Findable:
    name = texts.get(person.private.get("name", ""))
    given = dict.fromkeys(texts.get(each.name or "") for each in person.namings)
    return Findable(
        incident=incident.id,
        mode=incident.mode,
        place=incident.size_up.location.text,
        declared_at=incident.declaration.event.at,
        id=person.id,
        aliases=tuple(map(alias_of, person.records.values())),
        tags=tuple(person.tags),
        name=name,
        identity=person.identity,
        other_names=tuple(each for each in given if each and each != name),
        age=person.patient.age,
        age_text=person.patient.age_text,
        sex=person.patient.sex,
        description=texts.get(person.private.get("description", "")),
        category=person.patient.category,
        whereabouts=person.whereabouts,
        hospital=person.hospital,
        arrived_at=person.arrival.event.at if person.arrival else None,
        disposition=person.disposition,
    )
