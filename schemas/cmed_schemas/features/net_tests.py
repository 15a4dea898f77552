"""Tests of the net: their schedule, and each hospital's record."""

from datetime import datetime
from typing import Annotated

from pydantic import Field

from cmed_schemas.access import ADMINS, DISPATCH, HOSPITALS, Account
from cmed_schemas.base import Model, OptionalText, Word
from cmed_schemas.features.incidents.declaring import IncidentType
from cmed_schemas.messages import HospitalCommand, HospitalFact, Names, Query, View, command, event, query
from cmed_schemas.problems import Forbidden
from cmed_schemas.words import noted


class Cause(Word):
    RADIO_OFF = "radio-off"
    RADIO_FAULT = "radio-fault"
    UNATTENDED = "unattended"
    UNTRAINED = "untrained"
    NETWORK = "network"
    OTHER = "other"


@event("silence.explained", voided_by=HOSPITALS)
class SilenceExplained(HospitalFact):
    """Why a hospital did not answer the first call."""

    cause: Cause
    note: str | None = None

    def describe(self, name: Names) -> str:
        cause = self.cause.replace("-", " ")
        return f"{name(self.hospital)} did not answer. Cause: {cause}.{noted('Note', self.note)}"


@command("explain-silence", by=HOSPITALS, yields=SilenceExplained)
class ExplainSilence(HospitalCommand):
    """Record why a hospital missed the call. It is still taken after the test has closed."""

    cause: Cause
    note: OptionalText = None


class PlannedTest(Model):
    at: datetime
    type: IncidentType
    shift: int


class TestSchedule(View):
    items: tuple[PlannedTest, ...]


@query("test-schedule", "GET /net-tests/schedule", answer=TestSchedule, by=DISPATCH | ADMINS)
class ShowTestSchedule(Query):
    """The coming tests of this month and the next. Hospitals cannot see it."""


class Failure(Model):
    incident: str
    at: datetime
    answered: bool
    """It did answer in the end."""
    cause: Cause | None
    note: str | None


class RecordRow(Model):
    hospital: str
    name: str
    tests: int
    first_call: int
    """Tests in which it answered without being called again."""
    median_seconds: float | None
    failures: tuple[Failure, ...]


class TestRecord(View):
    items: tuple[RecordRow, ...]
    tests: int


@query("test-record", "GET /net-tests/record", answer=TestRecord)
class ShowTestRecord(Query):
    """How each hospital answered the latest tests, with the cause of each failure."""

    outside_the_log = True

    last: Annotated[int, Field(ge=1, le=200)] = 36

    def authorize(self, account: Account) -> None:
        if account.incident:
            raise Forbidden("This link is for one incident only. Sign in to see the record of tests.")
