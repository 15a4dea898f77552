"""How many patients are on the road, and how many are in."""

from prometheus_client import Gauge

from cmed_model.situation import Situation
from cmed_model.trips import Trips
from cmed_schemas.messages import Mode
from cmed_schemas.triage import Category, Tally

PATIENTS = Gauge("cmed_patients", "Patients of the running incidents.", ["mode", "category", "state"])


def measure(mode: Mode, running: list[Situation]) -> None:
    folds = [situation.fold(Trips) for situation in running]
    for state, count in {"en_route": Trips.en_route, "received": Trips.received}.items():
        tally = Tally.sum(count(trips, hospital) for trips in folds for hospital in trips.hospitals())
        for category in Category:
            PATIENTS.labels(mode, category, state).set(tally[category])
