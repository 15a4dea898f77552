"""Several scenes, and the patients still waiting at each."""

from cmed_core.service import answers, decides
from cmed_model.context import CommandContext, QueryContext
from cmed_model.plausible_places import doubt_the_place
from cmed_model.scenes import scene_named, scenes, sent_from, still_waiting, waiting_report
from cmed_schemas.features.scenes import (
    AddScene,
    ListScenes,
    ReportWaiting,
    SceneAdded,
    SceneRow,
    ScenesView,
    WaitingReported,
)


@decides
def add(command: AddScene, context: CommandContext) -> SceneAdded:
    """A name that is already there moves that scene."""
    name = next(
        (each for each in scenes(context) if each and each.casefold() == command.scene.casefold()), command.scene
    )
    doubt_the_place(command.location, context)
    return SceneAdded(incident=context.incident.id, scene=name, location=command.location)


@decides
def report_waiting(command: ReportWaiting, context: CommandContext) -> WaitingReported:
    return WaitingReported(
        incident=context.incident.id, counts=command.counts, scene=scene_named(context, command.scene)
    )


@answers
def view(_query: ListScenes, context: QueryContext) -> ScenesView:
    waiting = still_waiting(context)
    rows = (
        SceneRow(
            scene=name,
            location=location,
            sent=sent_from(context, name),
            waiting=waiting.get(name),
            reported_at=(report := waiting_report(context, name)) and report.event.at,
        )
        for name, location in scenes(context).items()
    )
    return ScenesView(items=tuple(rows), offers=context.offers(ReportWaiting, AddScene))
