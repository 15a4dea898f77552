"""Blank forms and evaluations. The table speaks JSON, so the route that gives a file is asked for none that exists."""

from tests.services.gateway.access import ANY_TOKEN, READERS, by

TABLE = {
    "blank-forms": by(ANY_TOKEN),
    "blank-form": by(ANY_TOKEN, gets=404, name="nothing.pdf"),
    "sheets": by(ANY_TOKEN),
    "give-evaluation": by(READERS - {"observer"}, rating=4),
    "evaluations": by(READERS),
}
