"""The command loop, and the same loop for deadlines.

An append states the last sequence seen under its key. Whoever loses catches up and decides again, so any number of
copies of a service can run with no leader.
"""

from collections.abc import Callable
from datetime import UTC, datetime

from cmed_core import metrics
from cmed_core.deciding import Order, checked, decide
from cmed_core.memory import Memory
from cmed_core.private import Private
from cmed_core.service import Due, Rule
from cmed_core.stream import Conflict
from cmed_model.enveloping import envelop, moment
from cmed_schemas.messages import Event, Fact
from cmed_schemas.problems import Declined, Unreachable


class Writer:
    def __init__(self, memory: Memory, private: Private) -> None:
        self._memory = memory
        self._private = private
        self.hold: str | None = None
        """While set, nothing is written, for this reason."""

    async def carry_out(self, rule: Rule, order: Order) -> Event:
        # A refusal or a standing event appends nothing, so nothing would show that it came from stale state.
        try:
            event, certain = await self._attempt(rule, order)
            if certain:
                return event
        except Unreachable:
            raise
        except Declined:
            pass
        await self._memory.follower.catch_up()
        return (await self._attempt(rule, order))[0]

    async def _attempt(self, rule: Rule, order: Order) -> tuple[Event, bool]:
        """The event, and whether it is this order's own."""
        memory, state = self._memory, self._memory.state
        await memory.recall(order.command.record)
        key = checked(rule.key(order.command, order.decision(state, datetime.now(UTC))))
        async with memory.turn(key):
            while not (first := order.first_answer(state, key)):
                seen = memory.last_seq(key)
                decision = order.decision(state, moment(state, key, datetime.now(UTC)))
                event, is_new = decide(rule, order, decision)
                if not is_new:
                    return event, False
                if decision.private and not self.hold:
                    await self._private.keep(key, decision.private)
                if event.data.purges_record and not self.hold:
                    await self._private.purge(key)  # first, so that the log never tells of a purge that was not done
                if await self._append(key, event, seen):
                    return event, True
            return first, True

    async def record_if_due(self, key: str, due_at: Callable[[datetime], Due | None]) -> None:
        """It is asked again once this key's turn has come, since an answer may have been recorded meanwhile."""
        memory, state = self._memory, self._memory.state
        async with memory.turn(checked(key)):
            now = moment(state, key, datetime.now(UTC))
            if (due := due_at(now)) and due[0] == key:
                await self._append(key, envelop(due[1], state, now), memory.last_seq(key))

    async def record(self, key: str, fact: Fact) -> None:
        """Record what happened outside, which no state can make wrong."""
        memory = self._memory
        async with memory.turn(checked(key)):
            while True:
                event = envelop(fact, memory.state, moment(memory.state, key, datetime.now(UTC)))
                if await self._append(key, event, memory.last_seq(key)):
                    return

    async def _append(self, key: str, event: Event, seen: int) -> bool:
        if self.hold:
            raise Unreachable(self.hold)
        try:
            await self._memory.append(key, event, after=seen)
        except Conflict:
            metrics.CONFLICTS.inc()
            if self._memory.last_seq(key) == seen:  # the winner's event has not come yet
                await self._memory.follower.catch_up()
            return False
        return True
