"""How long each incident's identities are kept, and their purging when that time is up."""

from contextlib import suppress
from datetime import UTC, datetime, timedelta
from urllib.parse import urlencode

import structlog

from cmed_core.process import Process
from cmed_model.situation import Situation
from cmed_records.database import sql
from cmed_records.finding.index import Index
from cmed_schemas.access import SYSTEM
from cmed_schemas.incidents import IncidentSummary
from cmed_schemas.messages import API
from cmed_schemas.privacy import ListRetention, PurgeIdentities, RetentionRow, RetentionView
from cmed_schemas.problems import Declined, Unreachable

logger = structlog.get_logger()

SWEEP_SECONDS = 5.0


async def sweep(index: Index, process: Process) -> None:
    """Every centre does this. They send the same key, so there is one purge."""
    directory = process.memory.state.directory
    if not directory.applied:
        return
    long_ago = datetime.now(UTC) - timedelta(days=directory.region.retention_days)
    with suppress(Unreachable):  # the next sweep tries again
        for incident, seq in await index.read(lambda connection: connection.fetch(sql("due_for_purging"), long_ago)):
            try:
                await process.requests.command(PurgeIdentities(incident=incident), SYSTEM, f"retention {seq}")
            except Unreachable:
                raise
            except Declined as refusal:
                logger.warning("an incident that is due could not be purged", incident=incident, cause=str(refusal))


async def view(index: Index, query: ListRetention, situation: Situation) -> RetentionView:
    days = situation.region.retention_days

    def row(summary: IncidentSummary, last_at: datetime | None = None, *, purged: bool = False) -> RetentionRow:
        ended = summary.closed_at and max(summary.closed_at, last_at or summary.closed_at)
        return RetentionRow(
            id=summary.id,
            mode=summary.mode,
            place=summary.location.text,
            status=summary.status,
            declared_at=summary.declared_at,
            purge_at=ended + timedelta(days=days) if ended and not purged else None,
            purged_at=last_at if purged else None,
        )

    try:
        rows = await index.read(
            lambda connection: connection.fetch(sql("list_retention"), query.before, query.limit + 1)
        )
    except Unreachable:
        still_open = tuple(row(each.summary()) for each in situation.state.open_incidents())
        return RetentionView(items=still_open, retention_days=days, incomplete=True)
    shown, following = rows[: query.limit], None
    if len(rows) > query.limit:
        following = f"{API}{query.route.path}?{urlencode({'before': shown[-1]['seq'], 'limit': query.limit})}"
    items = (
        row(
            IncidentSummary.model_validate_json(each["summary"]), each["last_at"], purged=bool(each["purged"])
        ).model_copy(update={"last_purged_at": each["purged_at"], "looked_for": each["looked_for"] or 0})
        for each in shown
    )
    return RetentionView(items=tuple(items), retention_days=days, next=following)
