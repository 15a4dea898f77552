"""What shape a model's field has, for reading typed fields into it and checking names against it."""

from types import NoneType, UnionType
from typing import Annotated, Any, Union, get_args, get_origin

from pydantic import AliasChoices, BaseModel
from pydantic.fields import FieldInfo

from cmed_schemas.messages import Routed, View


def bare(shape: Any) -> Any:
    """The type itself, without its constraints or its "or null"."""
    if get_origin(shape) is Annotated:
        return bare(get_args(shape)[0])
    if get_origin(shape) in (Union, UnionType):
        return bare(next(each for each in get_args(shape) if each is not NoneType))
    return shape


def is_a(shape: Any, kind: type) -> bool:
    found = get_origin(shape) or shape
    return isinstance(found, type) and issubclass(found, kind)


def item_of(shape: Any) -> Any | None:
    """What a list holds, or None if this is no list."""
    return bare(get_args(shape)[0]) if get_origin(shape) in (tuple, list) else None


def fields_of(shape: Any) -> dict[str, Any]:
    """A model's fields with their shapes. Anything else has none."""
    if not is_a(shape, BaseModel):
        return {}
    return {each: bare(field.annotation) for name, field in shape.model_fields.items() for each in _names(name, field)}


def _names(name: str, field: FieldInfo) -> list[str]:
    return (
        list(map(str, field.validation_alias.choices)) if isinstance(field.validation_alias, AliasChoices) else [name]
    )


def is_view(query: type[Routed]) -> bool:
    """Whether it only looks. An action, such as `revoke`, changes something."""
    return query.route.method == "GET" or issubclass(query.route.answer, View)
