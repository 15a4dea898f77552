"""What a service is: the commands that it decides, the queries that it answers and the deadlines that it watches.

A function becomes part of its package's service by carrying `@decides`, `@answers` or `@watches`. Its first parameter's
type says which command or query it is for.
"""

import importlib
import pkgutil
from collections import defaultdict
from collections.abc import Awaitable, Callable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import partial
from typing import Any, TypeVar, get_args, get_type_hints

from cmed_model.context import CommandContext, QueryContext
from cmed_model.history import Entry
from cmed_model.state import State
from cmed_model.tracking import Signals
from cmed_schemas.base import Model
from cmed_schemas.messages import Command, Event, Fact, Mode, Routed

C = TypeVar("C", bound=Command)
R = TypeVar("R", bound=Routed)
Decide = TypeVar("Decide", bound=Callable[[Any, CommandContext], Fact | Event])
Answer = TypeVar("Answer", bound=Callable[..., Model | Awaitable[Model]])
Overdue = TypeVar("Overdue", bound=Callable[[QueryContext], Iterable[Fact]])
OverdueAnywhere = TypeVar("OverdueAnywhere", bound=Callable[[QueryContext], Iterable["Due"]])

Due = tuple[str, Fact]
"""A key of the log, and what is now due under it."""
Key = Callable[[Any, CommandContext], str]
Needs = Callable[[Any, QueryContext], Iterable[str]]


@dataclass(frozen=True)
class Rule:
    decide: Callable[[Any, CommandContext], Fact | Event]
    key: Key


@dataclass(frozen=True)
class Viewer:
    make: Callable[[Any, QueryContext, Mapping[str, str]], Model | Awaitable[Model]]
    needs: Needs
    changes: Signals | None = None


@dataclass(frozen=True)
class Deadline:
    overdue: Callable[[QueryContext], Iterable[Due]]
    is_regional: bool
    """It is asked once, and not for each running incident."""


def _its_record(command: Command, context: CommandContext) -> str:
    return context.incident.id if command.about else command.record or ""


@dataclass
class Service:
    name: str
    rules: dict[type[Command], Rule] = field(default_factory=dict)
    views: dict[type[Routed], Viewer] = field(default_factory=dict)
    deadlines: list[Deadline] = field(default_factory=list)
    gauges: list[Callable[[Mode, list[QueryContext]], None]] = field(default_factory=list)
    observers: list[Callable[[Entry[Fact], State], None]] = field(default_factory=list)

    @classmethod
    def of(cls, name: str, package: str, *, but: Iterable[str] = ()) -> "Service":
        """With all that the package's modules declare. `but` names those that are too heavy to import unasked."""
        service, left_out = cls(name), tuple(f"{package}.{each}" for each in but)
        for module in pkgutil.walk_packages(importlib.import_module(package).__path__, f"{package}."):
            if not (module.name.startswith(left_out) or module.name.endswith(".__main__")):
                importlib.import_module(module.name)
        for module_name in sorted(each for each in _DECLARED if each.startswith(f"{package}.")):
            for add_to in _DECLARED[module_name]:
                add_to(service)
        return service

    def decides(
        self, command: type[C], rule: Callable[[C, CommandContext], Fact | Event], *, key: Key = _its_record
    ) -> None:
        self.rules[command] = Rule(rule, key)

    def answers(
        self,
        query: type[R],
        view: Callable[[R, QueryContext], Model | Awaitable[Model]],
        changes: Signals | None = None,
    ) -> None:
        """For an answer that needs something made at the start, such as a database. `changes` tells of its changes."""
        self.views[query] = Viewer(lambda asked, context, _private: view(asked, context), lambda *_: (), changes)

    def answers_with_private(
        self,
        query: type[R],
        view: Callable[[R, QueryContext, Mapping[str, str]], Model | Awaitable[Model]],
        *,
        needs: Needs,
    ) -> None:
        self.views[query] = Viewer(view, needs)

    def watches(self, overdue: Callable[[QueryContext], Iterable[Fact]]) -> None:
        self.deadlines.append(
            Deadline(lambda each: ((each.incident.id, due) for due in overdue(each)), is_regional=False)
        )

    def watches_region(self, overdue: Callable[[QueryContext], Iterable[Due]]) -> None:
        self.deadlines.append(Deadline(overdue, is_regional=True))

    def measures(self, gauge: Callable[[Mode, list[QueryContext]], None]) -> None:
        """At each scrape, `gauge` is given the running incidents of each mode."""
        self.gauges.append(gauge)

    def observes(self, observer: Callable[[Entry[Fact], State], None]) -> None:
        """`observer` is told of each new entry, once it has been folded."""
        self.observers.append(observer)


_DECLARED: defaultdict[str, list[Callable[[Service], object]]] = defaultdict(list)


def _asked_for(handler: Callable[..., Any]) -> tuple[Any, ...]:
    first = next(iter(get_type_hints(handler).values()))
    return get_args(first) or (first,)


def decides_under(key: Key) -> Callable[[Decide], Decide]:
    """As `decides`, for a command whose event is not appended under its own record's key."""

    def declare(rule: Decide) -> Decide:
        for command in _asked_for(rule):
            _DECLARED[rule.__module__].append(partial(Service.decides, command=command, rule=rule, key=key))
        return rule

    return declare


def decides(rule: Decide) -> Decide:
    """The rule returns a new fact, or the event that already stands, or raises a subclass of `Declined`."""
    return decides_under(_its_record)(rule)


def answers(view: Answer) -> Answer:
    [query] = _asked_for(view)
    _DECLARED[view.__module__].append(lambda service: service.answers(query, view))
    return view


def answers_with_private(needs: Needs) -> Callable[[Answer], Answer]:
    """The view is also given the private texts whose references `needs` returns, and no others."""

    def declare(view: Answer) -> Answer:
        [query] = _asked_for(view)
        _DECLARED[view.__module__].append(lambda service: service.answers_with_private(query, view, needs=needs))
        return view

    return declare


def watches(overdue: Overdue) -> Overdue:
    """The function yields what is due in one running incident, and stops yielding it once it is recorded."""
    _DECLARED[overdue.__module__].append(lambda service: service.watches(overdue))
    return overdue


def watches_region(overdue: OverdueAnywhere) -> OverdueAnywhere:
    """The function yields what is due under any key."""
    _DECLARED[overdue.__module__].append(lambda service: service.watches_region(overdue))
    return overdue
