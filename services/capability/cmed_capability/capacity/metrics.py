"""How well capacity is known, and where it is used up."""

from prometheus_client import Gauge

from cmed_model.context import QueryContext
from cmed_model.ledger import Ledger
from cmed_schemas.messages import Mode

AGE = Gauge("cmed_capacity_age_seconds", "The age of the oldest standing capacity report.", ["mode"])
UNREPORTED = Gauge("cmed_hospitals_unreported", "Alerted hospitals with no capacity report.", ["mode"])
OVERLOADED = Gauge("cmed_hospitals_overloaded", "Hospitals that were sent more than they reported.", ["mode"])


def measure(mode: Mode, running: list[QueryContext]) -> None:
    ages, unreported, overloaded = [0.0], set(), set()
    for context in running:
        ledger = Ledger(context)
        for hospital in context.directory.in_order(context.incident.alerted):
            beds = ledger.beds(hospital)
            if beds.report is None:
                unreported.add(hospital.id)
            else:
                ages.append((context.now - beds.report.event.at).total_seconds())
            if beds.available and any(room < 0 for _, room in beds.available.present()):
                overloaded.add(hospital.id)
    AGE.labels(mode).set(max(ages))
    UNREPORTED.labels(mode).set(len(unreported))
    OVERLOADED.labels(mode).set(len(overloaded))
