"""How the region's hospitals answer the roll."""

from prometheus_client import Gauge, Histogram

from cmed_model.answers import RollCall
from cmed_model.context import QueryContext
from cmed_model.history import Entry
from cmed_model.incident import Incident
from cmed_model.state import State
from cmed_rollcall.roll_call.calls import on_this_net
from cmed_schemas.base import region_of
from cmed_schemas.features.roll_call import CallState
from cmed_schemas.messages import Fact, HospitalFact, Mode

UNANSWERED = Gauge("cmed_hospitals_unanswered", "Alerted hospitals that have not answered.", ["mode"])
SILENT = Gauge("cmed_hospitals_silent", "Hospitals that must be telephoned.", ["mode"])
ANSWERED = Histogram(
    "cmed_acknowledge_seconds",
    "From an alert to a hospital's answer.",
    ["mode"],
    buckets=(5, 10, 20, 30, 60, 120, 300, 600),
)


def measure(mode: Mode, running: list[QueryContext]) -> None:
    states = [each.fold(RollCall).state(hospital) for each in running for hospital in on_this_net(each)]
    UNANSWERED.labels(mode).set(len(states) - states.count(CallState.ACKNOWLEDGED))
    SILENT.labels(mode).set(states.count(CallState.PHONE))
    ANSWERED.labels(mode)  # a series that starts at zero lets a rate see the first answers


def observe(entry: Entry[Fact], state: State) -> None:
    if isinstance(fact := entry.fact, HospitalFact) and not region_of(fact.hospital):
        history = state.history(entry.key)
        alerted = history.fold(Incident).alerted.get(fact.hospital)
        if alerted and history.fold(RollCall).answers.get(fact.hospital) is entry.event:
            ANSWERED.labels(entry.event.mode).observe(max(0, (entry.event.at - alerted).total_seconds()))
