"""A copy of a query's context that can be sent to another process."""

import asyncio
import pickle
from collections import defaultdict
from dataclasses import dataclass
from datetime import datetime
from typing import Self

from cmed_model.context import QueryContext
from cmed_model.history import History
from cmed_model.state import State
from cmed_schemas.access import Account

AT_A_TIME = 25


@dataclass(frozen=True)
class Snapshot:
    region: str
    heard: dict[str, datetime | None]
    now: datetime
    about: str | None
    account: Account
    entries: list[bytes]

    @classmethod
    async def of(cls, context: QueryContext) -> Self:
        """Entries never change, so they are listed at once and packed a few at a time, between other work."""
        state, shares_beds = context.state, context.incident.is_real
        incidents = {context.incident.id, *(each.id for each in state.incidents() if shares_beds and each.is_real)}
        entries = [entry for history in state.beside(incidents).values() for entry in history.entries]
        packed = []
        for start in range(0, len(entries), AT_A_TIME):
            packed.append(pickle.dumps(entries[start : start + AT_A_TIME]))
            await asyncio.sleep(0)
        return cls(state.region, dict(state.heard), context.now, context.about, context.account, packed)

    def context(self) -> QueryContext:
        state, histories = State(self.region), defaultdict[str, History](History)
        state.heard = self.heard
        for packed in self.entries:
            for entry in pickle.loads(packed):  # noqa: S301
                histories[entry.key].add(entry)
        for key, history in histories.items():
            state.adopt(key, history)
        return QueryContext(state, self.now, self.about, self.account)
