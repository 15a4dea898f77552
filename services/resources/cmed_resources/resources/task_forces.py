"""Task forces and single vehicles, ordered from the district's run card."""

from collections.abc import Iterator
from datetime import timedelta

from cmed_core.service import decides, decides_under, watches_region
from cmed_model import keys
from cmed_model.context import CommandContext, QueryContext
from cmed_model.incident import Incident
from cmed_model.pool import Pool
from cmed_resources.resources import deployments, districts
from cmed_resources.resources.deployments import Deployment, Deployments, its_key
from cmed_schemas.features.region.inventory import Force, TaskForce
from cmed_schemas.features.resources.deployments import Step
from cmed_schemas.features.resources.task_forces import (
    AdvanceTaskForce,
    OrderTaskForce,
    ReleaseTaskForce,
    RequestTaskForce,
    StandDownTaskForce,
    TaskForceFact,
    TaskForceOrdered,
    TaskForceProgressed,
    TaskForceRequested,
)
from cmed_schemas.features.resources.views import Offer
from cmed_schemas.problems import Forbidden, Invalid, Refused

AMBULANCES = 5


def ladder(kind: Force) -> tuple[Step, ...]:
    assembly = [Step.ASSEMBLED] if kind.is_task_force else []
    return Step.DISPATCHED, Step.ACKNOWLEDGED, *assembly, Step.EN_ROUTE, Step.ON_SCENE


@decides
def request(command: RequestTaskForce, context: CommandContext) -> TaskForceRequested:
    _, fields = deployments.asked(command, context)
    return TaskForceRequested(**fields, kind=command.kind, count=command.count, hours=command.hours)


def _suits(force: TaskForce, kind: Force) -> bool:
    """Any task force will do for a mixed one."""
    return force.kind is kind or (kind is Force.MIXED and force.kind.is_task_force)


def offers(asked: TaskForceRequested, context: QueryContext) -> list[Offer]:
    held = context.region.resources
    card = next((each.run_card for each in held.districts if each.id == asked.district), None)
    used = deployments.pool_of(context).out.keys() | context.fold(Deployments).by_asset.keys()
    listed = (each for each in held.task_forces if card is None or each.id in card)
    free = (each for each in listed if _suits(each, asked.kind) and (False, each.id) not in used)
    return deployments.closest_first(free, asked.town, context)


def _force(force_id: str, context: QueryContext) -> TaskForce:
    return deployments.named(force_id, context.region.resources.task_forces, "task force")


@decides_under(its_key)
def order(command: OrderTaskForce, context: CommandContext) -> TaskForceOrdered:
    districts.admit(context)
    incident, unfilled = context.open_incident(), context.fold(Deployments).unfilled
    waiting = [each.fact for each in context.all(TaskForceRequested) if not each.neighbor and unfilled(each.fact)]
    if not (waiting := [each for each in waiting if command.request in {None, each.request}]):
        raise Refused("No request for a task force or a vehicle is waiting. Send request-task-force first.")
    if not (waiting := [each for each in waiting if context.account.district in {None, each.district}]):
        raise Forbidden("This request is another control point's to fill.")
    asked, force = _match(command.task_force, waiting, context)
    [offer] = deployments.closest_first([force], asked.town, context)
    return TaskForceOrdered(
        **asked.model_dump(include={"district", "request", "respond_to", "channel", "hours"}),
        incident=incident.id,
        asset=force.id,
        name=force.name,
        home=force.district,
        kind=force.kind,
        step=Step.DISPATCHED,
        travel_minutes=offer.travel_minutes,
        contacts=tuple(filter(None, [force.contact, force.home_cmed])),
    )


def _match(
    given: str | None, waiting: list[TaskForceRequested], context: CommandContext
) -> tuple[TaskForceRequested, TaskForce]:
    if given is None:
        for asked in waiting:
            for offer in offers(asked, context):
                return asked, _force(offer.id, context)
        raise Refused(
            f"The run card has no {waiting[0].kind.in_words} left. Name one from another card, or ask for another kind."
        )
    force = _force(given, context)
    if (False, force.id) in deployments.pool_of(context).out:
        raise Refused(f"{force.name} is already out. Leave it out to order the closest that is free.")
    if (suited := next((each for each in waiting if _suits(force, each.kind)), None)) is None:
        raise Refused(
            f"Nobody has asked for what {force.name} is: {force.kind.in_words}. Send request-task-force first."
        )
    return suited, force


def _deployed(force: TaskForce, context: CommandContext) -> Deployment:
    return deployments.deployed((False, force.id), force.name, context)


@decides_under(its_key)
def advance(command: AdvanceTaskForce, context: CommandContext) -> TaskForceProgressed:
    force = _force(command.task_force, context)
    deployment, details = _deployed(force, context), command.model_dump(include={"leader", "units", "hours"})
    if not (command.step is deployment.step and command.step is not Step.DISPATCHED and any(details.values())):
        deployments.check_order(deployment, command.step, ladder(force.kind), command.reason)
    if command.step is Step.ASSEMBLED and not (command.leader or deployment.latest("leader")):
        raise Invalid.field("leader", "is required once a task force has assembled.")
    if force.kind.is_task_force and len(command.units) not in {0, AMBULANCES} and not command.reason:
        raise Refused(f"A task force has {AMBULANCES} ambulances. Name them all, or give a reason.", needs_reason=True)
    return TaskForceProgressed(**deployment.moved(command.step), **details, reason=command.reason)


@decides_under(its_key)
def release(command: ReleaseTaskForce, context: CommandContext) -> TaskForceProgressed:
    force = _force(command.task_force, context)
    return TaskForceProgressed(
        **_deployed(force, context).moved(Step.RELEASED), contacts=tuple(filter(None, [force.home_cmed]))
    )


@decides_under(its_key)
def stand_down(command: StandDownTaskForce, context: CommandContext) -> TaskForceProgressed:
    deployment = _deployed(_force(command.task_force, context), context)
    if context.incident.is_open:
        raise Refused("This incident is open, so its commander decides. The scene sends release-task-force.")
    return _after_the_closing(deployment)


def _after_the_closing(deployment: Deployment) -> TaskForceProgressed:
    told = deployment.order.contacts if deployment.order else ()
    return TaskForceProgressed(**deployment.moved(Step.RELEASED), reason="The incident closed", contacts=told)


@watches_region
def overdue(context: QueryContext) -> Iterator[tuple[str, TaskForceProgressed]]:
    for key, deployment in deployments.silent(context):
        if isinstance(deployment.last.fact, TaskForceFact):
            yield key, TaskForceProgressed(**deployment.moved(Step.SILENT))
    # A closed incident has no commander to release them, and they must be free for the next. One that is still on its
    # way stays on the control point's screen for a while, to be turned back.
    state = context.state
    key = keys.pool_key(state.region)
    for (is_trailer, asset), out in state.history(key).fold(Pool).out.items():
        history = state.history(state.whole_of(out.incident))
        if not is_trailer and (closing := history.fold(Incident).closing):
            deployment = history.fold(Deployments).by_asset[False, asset]
            wait = 0 if deployment.step is Step.ON_SCENE else context.region.timers.overdue_after
            if context.has_passed(closing.event.time + timedelta(seconds=wait)):
                yield key, _after_the_closing(deployment)
