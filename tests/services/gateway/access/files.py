"""Exports, the inbox and importing. The table speaks JSON, so a route that takes or gives a file is asked amiss."""

from tests.services.gateway.access import READERS, by

TABLE = {
    "export": by(READERS, gets=404, name="nothing.csv"),
    "exports": by(READERS),
}
