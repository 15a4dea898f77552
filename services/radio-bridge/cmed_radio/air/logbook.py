"""All that the air can do to the region."""

from datetime import UTC, datetime
from typing import Protocol

import structlog

from cmed_core.process import Process
from cmed_core.tasks import patiently
from cmed_model.context import QueryContext
from cmed_radio.air.recordings import Recordings
from cmed_radio.audio.samples import Samples
from cmed_schemas.access import Account, Role
from cmed_schemas.features.capacity import ReportCapacity
from cmed_schemas.features.mdu import AcknowledgeMdu
from cmed_schemas.features.roll_call import AcknowledgeAlert
from cmed_schemas.features.trips.commands import AcknowledgeInbound
from cmed_schemas.features.updates import AcknowledgeUpdate
from cmed_schemas.messages import Command, IncidentFact
from cmed_schemas.problems import Declined, Unreachable

logger = structlog.get_logger()

FROM_THE_AIR = (AcknowledgeAlert, AcknowledgeInbound, AcknowledgeMdu, AcknowledgeUpdate, ReportCapacity)
"""Anyone with a radio can claim to be a hospital, so nothing else is ever sent."""


def account_for(command: Command, channel: str) -> Account:
    """No person's account may have a colon in its name, so an event with this actor came by radio."""
    if not isinstance(command, FROM_THE_AIR):
        raise TypeError(f"{command.request_name} cannot come from the air")
    return Account(name=f"radio:{channel}", role=Role.HOSPITAL, hospital=command.hospital)


class Logbook(Protocol):
    def context(self, incident: str | None = None) -> QueryContext: ...

    async def record(self, fact: IncidentFact) -> None: ...

    async def send(self, command: Command, channel: str, key: str) -> None: ...

    async def keep(self, incident: str, recording: str, samples: Samples, transcript: str | None) -> None: ...


class CenterLogbook:
    def __init__(self, process: Process, recordings: Recordings) -> None:
        self._process, self._recordings = process, recordings

    def context(self, incident: str | None = None) -> QueryContext:
        return QueryContext(self._process.repository.state, datetime.now(UTC), incident)

    async def record(self, fact: IncidentFact) -> None:
        await patiently(lambda: self._process.writer.record(fact.incident, fact))

    async def send(self, command: Command, channel: str, key: str) -> None:
        try:
            await self._process.requests.command(command, account_for(command, channel), key)
        except Unreachable:
            raise
        except Declined as refusal:
            logger.warning("an answer by radio was refused", command=command.request_name, cause=str(refusal))
        await self._process.repository.is_current()  # another process may have appended it

    async def keep(self, incident: str, recording: str, samples: Samples, transcript: str | None) -> None:
        try:
            await self._recordings.keep(incident, recording, samples, transcript)
        except Declined as error:  # the answer matters more than its sound
            logger.warning("a recording was lost", cause=str(error))
