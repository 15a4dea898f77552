"""What a service is: the commands that it decides, the queries that it answers and the deadlines that it watches."""

from collections.abc import Awaitable, Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, TypeVar

from cmed_model.history import Entry
from cmed_model.situation import Decision, Situation
from cmed_model.state import State
from cmed_schemas.base import Model
from cmed_schemas.messages import Command, Event, Fact, Mode, Query, View

C = TypeVar("C", bound=Command)
Q = TypeVar("Q", bound=Query)

Due = tuple[str, Fact]
"""A key of the log, and what is now due under it."""
Deadlines = Callable[[Situation], Iterable[Due]]


@dataclass(frozen=True)
class Rule:
    decide: Callable[[Any, Decision], Fact | Event]
    key: Callable[[Any, Decision], str]


@dataclass(frozen=True)
class Viewer:
    make: Callable[[Any, Situation, Mapping[str, str]], Model | Awaitable[Model]]
    needs: Callable[[Any, Situation], Iterable[str]]


def _its_incident(_command: Command, decision: Decision) -> str:
    return decision.incident.id


@dataclass
class Service:
    name: str
    rules: dict[type[Command], Rule] = field(default_factory=dict)
    views: dict[type[Query], Viewer] = field(default_factory=dict)
    deadlines: list[Deadlines] = field(default_factory=list)
    gauges: list[Callable[[Mode, list[Situation]], None]] = field(default_factory=list)
    observers: list[Callable[[Entry[Fact], State], None]] = field(default_factory=list)

    def decides(
        self,
        command: type[C],
        rule: Callable[[C, Decision], Fact | Event],
        *,
        key: Callable[[C, Decision], str] = _its_incident,
    ) -> None:
        """`rule` returns a new fact, or the event that already stands, or raises a subclass of `Declined`."""
        self.rules[command] = Rule(rule, key)

    def answers(self, query: type[Q], view: Callable[[Q, Situation], Model | Awaitable[Model]]) -> None:
        self.views[query] = Viewer(lambda asked, situation, _private: view(asked, situation), needs=lambda *_: ())

    def answers_with_private(
        self,
        query: type[Q],
        view: Callable[[Q, Situation, Mapping[str, str]], View | Awaitable[View]],
        *,
        needs: Callable[[Q, Situation], Iterable[str]],
    ) -> None:
        """`view` is given the private texts whose references `needs` returns, and no others."""
        self.views[query] = Viewer(view, needs)

    def watches(self, overdue: Callable[[Situation], Iterable[Fact]]) -> None:
        """`overdue` yields what is due in one running incident, and stops yielding it once it is recorded."""

        def in_each_incident(situation: Situation) -> Iterator[Due]:
            fault = None
            for each in situation.running():
                try:
                    yield from ((each.incident.id, fact) for fact in overdue(each))
                except Exception as error:  # noqa: BLE001  # raised once the other incidents have had their turn
                    fault = error
            if fault:
                raise fault

        self.deadlines.append(in_each_incident)

    def watches_region(self, overdue: Deadlines) -> None:
        self.deadlines.append(overdue)

    def measures(self, gauge: Callable[[Mode, list[Situation]], None]) -> None:
        """At each scrape, `gauge` is given the running incidents of each mode."""
        self.gauges.append(gauge)

    def observes(self, observer: Callable[[Entry[Fact], State], None]) -> None:
        """`observer` is told of each new entry, once it has been folded."""
        self.observers.append(observer)
