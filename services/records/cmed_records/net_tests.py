"""Each hospital's record in the tests of the net."""

from collections.abc import Iterator
from statistics import median

from cmed_model.answers import RollCall
from cmed_model.context import QueryContext
from cmed_model.history import History
from cmed_model.incident import Incident
from cmed_records.database.connection import sql
from cmed_records.database.projection import Projection
from cmed_schemas.features.net_tests import Failure, RecordRow, ShowTestRecord, SilenceExplained, TestRecord
from cmed_schemas.features.region.file import Hospital


async def record(projection: Projection, query: ShowTestRecord, context: QueryContext) -> TestRecord:
    await projection.catch_up()
    async with projection.database.connection() as connection:
        rows = await connection.fetch(sql("test_events"), query.last)
    tests = projection.folded(rows)
    histories = [tests.history(each.id) for each in tests.incidents()]
    called = {hospital for history in histories for hospital in history.fold(Incident).alerted}
    return TestRecord(
        items=tuple(_row(each, histories) for each in context.directory.in_order(called)), tests=len(histories)
    )


def _row(hospital: Hospital, histories: list[History]) -> RecordRow:
    tests = [history for history in histories if _was_tried(hospital, history)]
    answers = [(each.fold(RollCall).answers.get(hospital.id), each.fold(Incident)) for each in tests]
    seconds = [
        (answer.at - test.alerted[hospital.id]).total_seconds() * test.speed for answer, test in answers if answer
    ]
    failures = tuple(failure for history in tests for failure in _failure(hospital, history))
    return RecordRow(
        hospital=hospital.id,
        name=hospital.name,
        tests=len(tests),
        first_call=len(seconds) - sum(failure.answered for failure in failures),
        median_seconds=round(max(0, median(seconds)), 1) if seconds else None,
        failures=failures,
    )


def _was_tried(hospital: Hospital, history: History) -> bool:
    """A test that ended before a hospital's answer was late says nothing about it."""
    roll = history.fold(RollCall)
    return hospital.id in history.fold(Incident).alerted and hospital.id in roll.answers.keys() | roll.escalated.keys()


def _failure(hospital: Hospital, history: History) -> Iterator[Failure]:
    """Being called again is a failure. A hospital with no radio fails only by never answering."""
    roll, test = history.fold(RollCall), history.fold(Incident)
    answered = hospital.id in roll.answers
    if hospital.id in roll.escalated and not (answered and hospital.telephone_only):
        causes = [entry.fact for entry in history.all(SilenceExplained) if entry.fact.hospital == hospital.id]
        yield Failure(
            incident=test.id,
            at=test.declaration.event.at,
            answered=answered,
            cause=causes[-1].cause if causes else None,
            note=causes[-1].note if causes else None,
        )
