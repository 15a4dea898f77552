"""What can be sent and shown, and the fields of each, straight from the models."""

from collections.abc import Iterator, Mapping
from datetime import date
from inspect import cleandoc
from typing import Any, get_args

from pydantic import AwareDatetime, BaseModel
from rich.console import Group, RenderableType
from rich.table import Table
from rich.text import Text

from cmed.mistakes import Mistake
from cmed.shapes import bare, fields_of, is_a, is_view, item_of
from cmed_schemas.base import Word
from cmed_schemas.messages import ALIASES, COMMANDS, ROUTES, Request
from cmed_schemas.words import listed, suggestion

Catalog = Mapping[str, type[Request]]

VIEWS: Catalog = {name: query for name, query in ROUTES.items() if is_view(query)}
SENDABLE: Catalog = {**COMMANDS, **{name: query for name, query in ROUTES.items() if name not in VIEWS}}

_KINDS = {bool: "yes or no", int: "whole number", float: "number", date: "YYYY-MM-DD", AwareDatetime: "time with zone"}


def look_up(verb: str, name: str) -> type[Request]:
    ours, other_verb, others = (SENDABLE, "show", VIEWS) if verb == "send" else (VIEWS, "send", SENDABLE)
    key = name.lower().replace("_", "-")
    if (key := ALIASES.get(key, key)) in ours:
        return ours[key]
    if key in others:
        raise Mistake(f"Use `cmed {other_verb} {key}` for that.")
    raise Mistake(f"There is nothing to {verb} called {name}.{suggestion(name, ours)} `cmed {verb}` lists them all.")


def contents(verb: str, catalog: Catalog) -> RenderableType:
    table = Table.grid(padding=(0, 2))
    table.add_column(style="bold", no_wrap=True)
    for name, request in catalog.items():
        table.add_row(request.alias or name, _purpose(request).partition(". ")[0].removesuffix("."))
    return Group(table, Text(f"\nSee the fields of one with: cmed {verb} NAME --help", style="dim"))


def contents_for_scripts(catalog: Catalog) -> dict[str, Any]:
    rows = [{"name": name, "roles": sorted(each.roles), "about": _purpose(each)} for name, each in catalog.items()]
    return {"items": rows}


def description(verb: str, request: type[Request]) -> RenderableType:
    table = Table.grid(padding=(0, 2))
    table.add_column(no_wrap=True)
    for row in _field_rows(request, ""):
        table.add_row(*row)
    return Group(
        Text(f"cmed {verb} {request.request_name} FIELD=VALUE ...", style="bold"),
        Text(f"{_purpose(request)}\nRoles: {listed(sorted(request.roles)) or 'anyone'}.\n"),
        table,
    )


def _purpose(request: type[Request]) -> str:
    return " ".join(cleandoc(request.__doc__ or "").split())


def _field_rows(model: type[BaseModel], prefix: str) -> Iterator[tuple[Text, Text]]:
    for name, field in sorted(model.model_fields.items(), key=lambda each: not each[1].is_required()):
        shape = bare(field.annotation)
        needed = field.is_required() and name != "incident"
        about = "The default is the only open one." if name == "incident" and field.is_required() else field.description
        about = "Its id, or its unit's name." if name == "trip" and needed else about
        yield (
            Text(prefix + name, style="bold" if needed else ""),
            Text.assemble((f"{_kind(shape)}{', required' if needed else ''}. ", "dim"), about or ""),
        )
        if fields_of(part := item_of(shape) or shape):
            yield from _field_rows(part, f"{prefix}{name}{'.0' if item_of(shape) else ''}.")


def _kind(shape: Any) -> str:
    if item := item_of(shape):
        return "list" if fields_of(item) else f"list of {_kind(item)}"
    if is_a(shape, Word):
        return listed(shape, "or")
    if is_a(shape, dict):
        return ": ".join(_kind(bare(each)) for each in get_args(shape)) + ", each as a dotted field"
    return "group" if fields_of(shape) else _KINDS.get(shape, "text")
