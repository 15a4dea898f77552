"""Finds the mistakes in a drill's steps before any is played, and blames the line of each."""

import re
from collections.abc import Iterable, Mapping
from typing import Any

from cmed.drill.matching import is_comparison
from cmed.drill.references import ADVICE, is_reference, name_and_fields, offset_from_now, references_in
from cmed.drill.steps import EVERY_HOSPITAL, Evacuate, Expect, Fields, Say, Send, Totals
from cmed.drill.times import written_time
from cmed.shapes import fields_of, is_a, item_of
from cmed_schemas.access import Account, Role
from cmed_schemas.base import Word
from cmed_schemas.features.base_hospital import ActivateBase
from cmed_schemas.features.trips.commands import RecordDeparture, ReportTotals
from cmed_schemas.messages import COMMANDS, ROUTES, Command, ForOwnHospital, Request
from cmed_schemas.problems import Invalid
from cmed_schemas.reading import FaultAt, Path, read
from cmed_schemas.words import listed, suggestion

_A_HOSPITAL = Account(name="a hospital", role=Role.HOSPITAL, hospital="ANY")


class Proofreading:
    """Reads the steps in order, knowing at each what has been declared and remembered."""

    def __init__(self, parts: Mapping[str, Account]) -> None:
        self._parts = parts
        self._hospitals = [part.hospital for part in parts.values() if part.hospital]
        self._remembered: dict[str, Any] = {}
        self._declared = False
        self._base: str | None = None
        """The hospital that coordinates, and so may do what a dispatcher may."""

    def read(self, steps: Iterable[Say]) -> None:
        latest = 0.0
        for index, step in enumerate(steps):
            path: Path = ("steps", index)
            if step.at is not None and step.at < latest:
                raise FaultAt((*path, "at"), f"is before {written_time(latest)}, the time of an earlier step")
            latest = step.at or latest
            self._references(step, path)
            match step:
                case Send():
                    self._send(step, path)
                case Evacuate():
                    self._evacuate(step, path)
                case Totals():
                    self._totals(step, path)
                case Expect():
                    self._expect(step, path)

    def _send(self, step: Send, path: Path) -> None:
        command = COMMANDS[step.send]
        if not {"incident", "mode"} & command.model_fields.keys():
            raise FaultAt((*path, "send"), f"{step.send} would change the real region, so no drill may send it")
        for field in step.fields.keys() & {"mode", "speed"}:
            raise FaultAt((*path, "fields", field), "belongs at the top of the file, for the whole drill")
        for name in step.silent:
            self._actor(name, (*path, "silent"))
        turns: list[tuple[str, Path, Path, Fields]] = [
            *((name, (*path, "by"), (*path, "fields"), {}) for name in step.by),
            *((name, (*path, "each", name), (*path, "each", name), own) for name, own in step.each.items()),
        ]
        for name, named_at, fields_at, own in turns:
            actor = self._actor(name, named_at, many=not step.each)
            if not step.refused:
                self._may(actor, command, named_at)
            self._request(command, actor, step.fields | own, fields_at)
            if command is ActivateBase and not step.refused:
                self._base = str((step.fields | own).get("hospital", actor.hospital)).upper()
        self._declared |= "mode" in command.model_fields and not step.refused
        self._remember(step.remember, command.yields)

    def _evacuate(self, step: Evacuate, path: Path) -> None:
        actor = self._actor(step.by, (*path, "by"))
        self._may(actor, RecordDeparture, (*path, "by"))
        for index, load in enumerate(step.evacuate):
            self._request(RecordDeparture, actor, load.departure, (*path, "evacuate", index))
            self._remember(load.remember, RecordDeparture.yields)

    def _totals(self, step: Totals, path: Path) -> None:
        for name in step.totals:
            actor = self._actor(name, (*path, "totals"), many=True)
            self._request(ReportTotals, actor, {"counts": {}}, (*path, "totals"))

    def _expect(self, step: Expect, path: Path) -> None:
        query = ROUTES[step.expect]
        if step.by:
            self._may(self._actor(step.by, (*path, "by")), query, (*path, "by"))
        self._request(query, None, step.fields, (*path, "fields"))
        shape: Any = query.route.answer
        if step.listing:
            lists = {name: item for name, each in fields_of(shape).items() if (item := item_of(each))}
            if step.listing not in lists:
                known = f"Its lists are {listed(lists)}." if lists else "Use shows alone."
                raise FaultAt((*path, "rows"), f"{step.expect} has no list called {step.listing}. {known}")
            shape = lists[step.listing]
        self._expected(int, step.count or "1", (*path, "count"))
        self._expected(shape, step.where, (*path, "where"))
        self._expected(shape, step.shows, (*path, "shows"))
        self._remember(step.remember, shape)

    def _actor(self, name: str, path: Path, *, many: bool = False) -> Account:
        if is_reference(name) or (many and name.lower() == EVERY_HOSPITAL):
            return _A_HOSPITAL
        if name.lower() not in self._parts:
            near = suggestion(name, (part.name for part in self._parts.values()))
            raise FaultAt(path, f"{name} is not among the actors or the hospitals.{near}")
        return self._parts[name.lower()]

    def _may(self, actor: Account, request: type[Request], path: Path) -> None:
        role = Role.DISPATCHER if actor.hospital and actor.hospital == self._base else actor.role
        if request.roles and role not in request.roles:
            allowed = listed(sorted(request.roles), "or")
            raise FaultAt(path, f"{request.request_name} is for the role {allowed}, not for {actor.name}")

    def _request(self, request: type[Request], actor: Account | None, given: Fields, path: Path) -> None:
        supplied: Fields = {"incident": "any", "mode": "drill"} if issubclass(request, Command) else {"incident": "any"}
        if actor and actor.hospital and issubclass(request, ForOwnHospital):
            supplied["hospital"] = actor.hospital
        supplied = {field: value for field, value in supplied.items() if field in request.model_fields}
        if "incident" in supplied and not self._declared:
            raise FaultAt(path[:2], "comes before any incident is declared")
        if "incident" in given and not is_reference(given["incident"]):
            raise FaultAt((*path, "incident"), "should be left out, or refer to a declaration: $first.incident")
        self._hospital(given.get("hospital"), (*path, "hospital"))
        unknown_yet = {where for where, _ in references_in(given)}
        try:
            read(request, supplied | given)
        except Invalid as invalid:
            for fault in invalid.problem.faults:
                where = tuple(int(part) if part.isdecimal() else part for part in re.findall(r"[^.\[\]]+", fault.field))
                if where not in unknown_yet or where[0] not in request.model_fields:
                    raise FaultAt((*path, *where), fault.message) from None

    def _hospital(self, value: Any, path: Path) -> None:
        if isinstance(value, str) and not (is_reference(value) or ":" in value or value.upper() in self._hospitals):
            raise FaultAt(path, f"{value} is not among the hospitals." + suggestion(value, self._hospitals))

    def _expected(self, shape: Any, expected: Any, path: Path) -> None:
        shape = item_of(shape) or shape
        if isinstance(expected, list):
            for index, each in enumerate(expected):
                self._expected(shape, each, (*path, index))
        elif isinstance(expected, dict) and (fields := fields_of(shape)):
            for name, each in expected.items():
                if name not in fields:
                    raise FaultAt((*path, name), "is not a field of this view." + suggestion(name, fields))
                self._expected(fields[name], each, (*path, name))
        elif isinstance(expected, str):
            self._expected_value(shape, expected.lower().removeprefix("not "), path)

    def _expected_value(self, shape: Any, value: str, path: Path) -> None:
        # A misspelled value would match no row, and so let "count: 0" or "not ..." pass for the wrong reason.
        if is_reference(value) or is_comparison(value):
            return
        if path[-1] == "hospital":
            self._hospital(value.upper(), path)
        words = list(shape) if is_a(shape, Word) else ["true", "false", "yes", "no"] if shape is bool else []
        if words and value not in words:
            raise FaultAt(path, f"should be {listed(words, 'or')}")
        if shape in (int, float) and not re.fullmatch(r"-?[0-9]+(\.[0-9]+)?", value):
            raise FaultAt(path, "should be a number, or a bound such as: at least 3")

    def _remember(self, name: str | None, shape: Any) -> None:
        if name:
            self._remembered[name] = shape

    def _references(self, step: Say, path: Path) -> None:
        for where, reference in references_in(step.model_dump(exclude={"say"}), path):
            if reference == ADVICE and where[-1] == "hospital" and not isinstance(step, Expect):
                continue
            try:
                if offset_from_now(reference) is not None:
                    continue
            except ValueError as error:
                raise FaultAt(where, str(error)) from None
            name, fields = name_and_fields(reference)
            if name not in self._remembered:
                raise FaultAt(where, f"no earlier step remembers {name}." + suggestion(name, self._remembered))
            known = [*fields_of(self._remembered[name]), "entry"]
            if fields and fields[0] not in known:
                raise FaultAt(where, f"{name} has no {fields[0]}." + suggestion(fields[0], known))
