"""How many incidents are running."""

from prometheus_client import Gauge

from cmed_model.context import QueryContext
from cmed_schemas.messages import Mode

OPEN = Gauge("cmed_incidents_open", "Incidents that are running.", ["mode"])


def measure(mode: Mode, running: list[QueryContext]) -> None:
    OPEN.labels(mode).set(len(running))
