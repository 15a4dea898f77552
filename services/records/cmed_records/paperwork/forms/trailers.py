"""The request for a trailer, and the list of what to restock."""

from collections.abc import Iterator

from cmed_records.paperwork.forms.source import Source
from cmed_records.paperwork.pdf.blocks import Block, Fields, Sheet, Table, Text
from cmed_schemas.features.resources.deployments import Step
from cmed_schemas.features.resources.views import DeploymentRow, RequestRow, ResourcesView

_STEPS = (Step.DISPATCHED, Step.ACKNOWLEDGED, Step.EN_ROUTE, Step.ON_SCENE, Step.RELEASED, Step.CLEARED)


def _trailers(view: ResourcesView | None) -> list[DeploymentRow]:
    return [each for each in view.items if each.family == "trailer"] if view else []


def _words(step: Step) -> str:
    return step.replace("-", " ").capitalize()


def request(source: Source) -> Iterator[Sheet]:
    view, districts = source.view(ResourcesView), source.region.resources.districts
    made: list[RequestRow | None] = [each for each in view.requests if each.what == "trailer"] if view else []
    sent = [(each.name, *map(each.steps.get, _STEPS), _words(each.step)) for each in _trailers(view)]
    columns = {
        "Trailer": 2.4,
        **{_words(step): 1.4 if step is Step.ACKNOWLEDGED else 1.1 for step in _STEPS},
        "Now": 1.4,
    }
    for one in made or [None]:
        district = next((each.name for each in districts if one and each.id == one.district), None)
        blocks: list[Block] = [
            *source.dated(one.at if one else None, {"Control point": district}),
            Fields(
                {
                    "Agency that asks": one.agency if one else None,
                    "Through (fire department)": one.through if one else None,
                }
            ),
            Fields(
                {"Type of incident": one.type if one else None, "Level": one.level if one else None}
                | {"Patients, about": one.patients if one else None, "Trailers wanted": one.count if one else None}
            ),
            Fields({"Where the incident is": one.location.text if one else None}),
            Fields(
                {
                    "Where to send the trailer": one.respond_to if one else None,
                    "Radio channel": one.channel if one else None,
                }
            ),
            Fields({"Hazards, closed roads, and anything else": one.information if one else None}, lines=3),
            Table(columns, sent, "Trailers called for this incident", least=5),
            Text("Ask the district's control point by radio. It calls the hosts, and tells the regional director."),
        ]
        if districts:
            rows = [(each.name, ", ".join(each.counties), each.phone) for each in districts]
            blocks.append(Table({"Control point": 3, "Counties": 2, "Telephone": 1.5}, rows))
        yield Sheet("Trailer request", blocks)


def restock(source: Source) -> Iterator[Sheet]:
    used: list[DeploymentRow | None] = [
        each for each in _trailers(source.view(ResourcesView)) if each.supplies_used or Step.ON_SCENE in each.steps
    ]
    for one in used or [None]:
        steps, supplies = (one.steps, one.supplies_used) if one else ({}, {})
        rows = [(item, quantity, None, None) for item, quantity in supplies.items()]
        blocks: list[Block] = [
            *source.heading({"On scene": steps.get(Step.ON_SCENE), "Cleared": steps.get(Step.CLEARED)}),
            Fields({"Trailer": one.name if one else None, "Host's telephone": one.phone if one else None}),
            Table({"Item": 5, "Used": 1, "Replaced": 1, "Date and initials": 2}, rows, "Supplies", fills=True),
            Fields({"Counted by": None, "Sent to the council on": None, "Back in service on": None}),
        ]
        yield Sheet("Trailer restock list", blocks)
