"""The log of looks at names, as an admin reads it. It needs no database."""

from collections.abc import AsyncGenerator
from contextlib import aclosing
from urllib.parse import urlencode

from cmed_core.process import Process
from cmed_core.stream import Stream
from cmed_model.history import History
from cmed_model.people import alias_of, people
from cmed_model.situation import Situation
from cmed_schemas.messages import API
from cmed_schemas.privacy import ListLooks, Look, LookRow, Looks
from cmed_schemas.reunification import EnquiryOpened
from cmed_schemas.trips import UnitReported

STEP = 200
MOST_READ = 5000
"""For one page, however few of them it shows."""


async def view(process: Process, query: ListLooks, situation: Situation) -> Looks:
    stream, record = process.audit.stream, query.patient
    if record and query.incident:
        record = people(situation.history).record(record).id
    tip = await stream.tip()
    upto = tip if query.before is None else max(0, min(tip, query.before - 1))
    rows: list[LookRow] = []
    labels: dict[str | None, dict[str, str]] = {None: {}}
    reached = upto + 1
    async with aclosing(_newest_first(stream, max(0, upto - MOST_READ), upto)) as looks:
        async for reached, look in looks:
            by_them = query.account is None or look.account.casefold() == query.account.casefold()
            if by_them and query.incident in (None, look.incident) and record in (None, *look.records):
                if look.incident and look.incident not in labels:
                    await process.memory.load(look.incident)
                    labels[look.incident] = _labels(process.memory.state.history(look.incident))
                whose = tuple(labels[look.incident].get(each, each.replace("death", "Death ")) for each in look.records)
                rows.append(LookRow(**dict(look), seq=reached, whose=whose))
            if len(rows) == query.limit:
                break
    asked = query.model_dump(mode="json", exclude_none=True) | {"before": reached, "patient": record}
    following = urlencode({field: value for field, value in asked.items() if value is not None})
    return Looks(items=tuple(rows), next=f"{API}{query.route.path}?{following}" if reached > 1 else None)


async def _newest_first(stream: Stream, after: int, upto: int) -> AsyncGenerator[tuple[int, Look]]:
    for end in range(upto, after, -STEP):
        for stored in reversed([each async for each in stream.read(">", max(after, end - STEP), end)]):
            yield stored.seq, Look.model_validate_json(stored.payload)


def _labels(history: History) -> dict[str, str]:
    labels = {each.id: alias_of(each) for person in people(history) for each in person.records.values()}
    labels |= {entry.fact.enquiry: f"Enquiry {entry.fact.number}" for entry in history.all(EnquiryOpened)}
    for entry in history.all(UnitReported):
        labels |= {each.partition(".")[0]: f"The report of {entry.fact.unit}" for each in entry.fact.private.values()}
    return labels
