"""What a screen asks to have pushed to it."""

from typing import Annotated, Any

from pydantic import Field, StringConstraints

from cmed_schemas.base import Model

MOST_VIEWS = 100

ViewId = Annotated[str, StringConstraints(pattern=r"^[A-Za-z0-9_-]{1,40}$")]


class OpenView(Model):
    name: str
    """The query's `operationId`."""
    fields: dict[str, Any] = Field(default_factory=dict)


class ScreenContents(Model):
    """All that a screen shows now."""

    views: dict[ViewId, OpenView] = Field(default_factory=dict, max_length=MOST_VIEWS)
    """By the screen's own id for each."""
    events: frozenset[str] = Field(default=frozenset(), max_length=500)
    """The types of event that it wants as well."""
    mark: int | None = None
    """The stream says this number back, once the views reflect all that had been recorded when it was sent."""
