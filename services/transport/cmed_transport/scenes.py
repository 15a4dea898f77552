"""Several scenes, and the patients still waiting at each."""

from cmed_core.service import answers, decides
from cmed_model.plausible_places import doubt_the_place
from cmed_model.scenes import scene_named, scenes, sent_from, still_waiting, waiting_report
from cmed_model.situation import Decision, Situation
from cmed_schemas.scenes import AddScene, ListScenes, ReportWaiting, SceneAdded, SceneRow, ScenesView, WaitingReported


@decides
def add(command: AddScene, decision: Decision) -> SceneAdded:
    """A name that is already there moves that scene."""
    name = next(
        (each for each in scenes(decision) if each and each.casefold() == command.scene.casefold()), command.scene
    )
    doubt_the_place(command.location, decision)
    return SceneAdded(incident=decision.incident.id, scene=name, location=command.location)


@decides
def report_waiting(command: ReportWaiting, decision: Decision) -> WaitingReported:
    return WaitingReported(
        incident=decision.incident.id, counts=command.counts, scene=scene_named(decision, command.scene)
    )


@answers
def view(_query: ListScenes, situation: Situation) -> ScenesView:
    waiting = still_waiting(situation)
    rows = (
        SceneRow(
            scene=name,
            location=location,
            sent=sent_from(situation, name),
            waiting=waiting.get(name),
            reported_at=(report := waiting_report(situation, name)) and report.event.at,
        )
        for name, location in scenes(situation).items()
    )
    return ScenesView(items=tuple(rows), offers=situation.offers(ReportWaiting, AddScene))
