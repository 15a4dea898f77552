"""How the center itself is doing."""

from cmed_schemas.access import ADMINS, DISPATCH
from cmed_schemas.base import Model
from cmed_schemas.messages import Query, View, query


class Check(Model):
    name: str
    text: str
    remedy: str | None = None
    """What to do. A check with none is healthy."""


class Health(View):
    healthy: bool
    items: tuple[Check, ...]


@query("status", "GET /status", answer=Health, by=ADMINS | DISPATCH)
class ShowStatus(Query):
    """What is healthy at this center, and what to do about the rest."""

    outside_the_log = True
