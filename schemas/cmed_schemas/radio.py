"""What is to be said on the net."""

from datetime import datetime

from cmed_schemas.base import Model
from cmed_schemas.history import Page, PagedQuery
from cmed_schemas.messages import query


class RadioLine(Model):
    id: str
    """The id of the event that it announces."""
    time: datetime
    text: str


class RadioScript(Page):
    items: tuple[RadioLine, ...]


@query("radio", "GET /incidents/{incident}/radio", answer=RadioScript)
class ShowRadioScript(PagedQuery):
    """What is to be said on the net, oldest first."""
