"""How two versions of a region differ, in words."""

from collections.abc import Iterator, Sequence

from pydantic import BaseModel
from pydantic_core import to_json

from cmed_schemas.features.region.file import (
    Region,
)


def changes(old: Region, new: Region) -> Iterator[str]:
    lists = [name for name in Region.model_fields if any(_has_ids(getattr(each, name)) for each in (old, new))]
    yield from _differences("", old, new, but=lists)
    for name in lists:
        before, after = ({item.id: item for item in getattr(region, name)} for region in (old, new))
        for item in after.values():
            if item.id in before:
                yield from _differences(f"{item.id}: ", before[item.id], item)
            else:
                yield f"Adds {item.id}, {item.name}."
        yield from (f"Removes {item.id}, {item.name}." for item in before.values() if item.id not in after)
        if name != "hospitals" and before.keys() == after.keys() and list(before) != list(after):
            yield f"The order of {name} changes."


def _has_ids(value: object) -> bool:
    return isinstance(value, tuple) and any(hasattr(item, "id") for item in value[:1])


def _differences(prefix: str, old: BaseModel, new: BaseModel, but: Sequence[str] = ()) -> Iterator[str]:
    for field in (field for field in type(new).model_fields if field not in but):
        was, now = getattr(old, field), getattr(new, field)
        if isinstance(was, BaseModel) and isinstance(now, BaseModel):
            yield from _differences(f"{prefix}{field}.", was, now)
        elif was != now:
            yield f"{prefix}{field} changes from {_shown(was)} to {_shown(now)}."


def _shown(value: object) -> str:
    text = "nothing" if value in (None, ()) else to_json(value).decode()
    return text if len(text) <= 120 else f"{text[:120]}…"
