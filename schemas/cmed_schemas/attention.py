"""What needs doing now. Each view lists its own share, and a board shows them together."""

from datetime import datetime

from cmed_schemas.base import Model, Word
from cmed_schemas.messages import View


class Urgency(Word):
    NOW = "now"
    SOON = "soon"
    NOTE = "note"


class Attention(Model):
    """One thing that a dispatcher should do or know."""

    id: str
    """Stays the same for as long as the matter stands."""
    urgency: Urgency
    text: str
    since: datetime | None = None
    hospital: str | None = None
    trip: str | None = None
    command: str | None = None
    """The command that settles it."""


class BoardView(View):
    attention: tuple[Attention, ...] = ()
