"""How many patients are on the road, and how many are in."""

from prometheus_client import Gauge

from cmed_model.context import QueryContext
from cmed_model.ledger import Ledger
from cmed_schemas.messages import Mode
from cmed_schemas.triage import Category, Tally

PATIENTS = Gauge("cmed_patients", "Patients of the running incidents.", ["mode", "category", "state"])


def measure(mode: Mode, running: list[QueryContext]) -> None:
    censuses = [census for context in running for census in Ledger(context).censuses()]
    for state in ("en_route", "received"):
        tally = Tally.sum(getattr(census, state) for census in censuses)
        for category in Category:
            PATIENTS.labels(mode, category, state).set(tally[category])
