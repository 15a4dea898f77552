"""An incident's requests and deployments, and a control point's screen."""

from collections.abc import Iterator
from contextlib import suppress

from cmed_core.service import answers
from cmed_model.context import QueryContext
from cmed_model.history import Entry
from cmed_model.pool import AssetKey
from cmed_resources.resources import deployments, districts, task_forces, trailers
from cmed_resources.resources.deployments import Deployment, Deployments
from cmed_schemas.attention import Attention, Urgency
from cmed_schemas.base import region_of
from cmed_schemas.features.resources.deployments import Requested, Situated, Step
from cmed_schemas.features.resources.task_forces import (
    AdvanceTaskForce,
    OrderTaskForce,
    ReleaseTaskForce,
    RequestTaskForce,
    StandDownTaskForce,
    TaskForceRequested,
)
from cmed_schemas.features.resources.trailers import (
    AdvanceTrailer,
    ClearTrailer,
    DispatchTrailer,
    ReleaseTrailer,
    RequestTrailer,
    ServiceTrailer,
    StandByTrailer,
    TrailerRequested,
)
from cmed_schemas.features.resources.views import (
    ControlPointView,
    DeploymentRow,
    Offer,
    RequestRow,
    ResourcesView,
    ShowControlPoint,
    ShowResources,
    TrailerRow,
)
from cmed_schemas.messages import Command
from cmed_schemas.problems import Forbidden
from cmed_schemas.words import counted, telephone

PERIOD_WARNING_SECONDS = 3600


@answers
def resources(_query: ShowResources, context: QueryContext) -> ResourcesView:
    districts.admit(context)
    incident, town = context.incident, districts.town_of(context)
    district = districts.district_of(town, context)
    requests = tuple(_requests(context))
    rows = tuple(_deployment(key, each, context) for key, each in context.fold(Deployments).by_asset.items())
    fillable = {row.what == "trailer" for row in requests if row.choices}
    out = {
        row.family for row in rows if row.step not in {Step.STANDBY, Step.RELEASED, Step.CLEARED, *deployments.FAILED}
    }
    return ResourcesView(
        incident=incident.id,
        mode=incident.mode,
        open=incident.is_open,
        situation=districts.situated(context, town),
        district=district and district.id,
        suggested_trailers=trailers.suggested(context),
        neighbours={each: context.directory.region_name(each) for each in context.state.heard},
        requests=requests,
        items=rows,
        attention=(*_unfilled(requests, context), *_late(rows, context))
        if incident.is_running
        else tuple(_to_stand_down(rows, context)),
        offers=context.offers(
            DispatchTrailer if True in fillable else None,
            OrderTaskForce if False in fillable else None,
            *((AdvanceTrailer, ReleaseTrailer) if "trailer" in out else ()),
            *((AdvanceTaskForce, ReleaseTaskForce) if "task-force" in out else ()),
            ClearTrailer if any(row.step is Step.RELEASED and row.family == "trailer" for row in rows) else None,
            *(() if incident.neighbor else (RequestTrailer, RequestTaskForce, StandByTrailer)),
        ),
    )


def _requests(context: QueryContext) -> Iterator[RequestRow]:
    own = context.account.district
    for trailer in context.all(TrailerRequested):
        wanting, district = trailers.unfilled(trailer, context), None if trailer.neighbor else trailer.fact.district
        ours = wanting and trailers.is_ours(trailer, context) and own in {None, district}
        yield _request(trailer, wanting, trailers.offers(district, trailer.fact.town, context) if ours else [])
    for force in context.all(TaskForceRequested):
        wanting = context.fold(Deployments).unfilled(force.fact)
        ours = wanting and not force.neighbor and own in {None, force.fact.district}
        yield _request(force, wanting, task_forces.offers(force.fact, context) if ours else [])


def _request(entry: Entry[Requested], unfilled: int, offers: list[Offer]) -> RequestRow:
    fact = entry.fact
    shown = {*Situated.model_fields, "count", "agency", "respond_to", "channel", "information", "district"}
    return RequestRow(
        **fact.model_dump(include=shown),
        id=fact.request,
        what=fact.what,
        unfilled=unfilled,
        through=getattr(fact, "through", None),
        region=getattr(fact, "region", None),
        at=entry.event.time,
        choices=tuple(offers),
    )


def _deployment(key: AssetKey, deployment: Deployment, context: QueryContext) -> DeploymentRow:
    is_trailer, asset = key
    held, kind, incident = context.region.resources, deployment.latest("kind"), context.incident
    getting_ready = held.assembly_minutes if kind and kind.is_task_force else held.turnout_minutes
    expected = deployments.expected_at(deployment, getting_ready, context) if incident.is_open else None
    arrived, hours = deployment.at(Step.ON_SCENE), deployment.latest("hours")
    return DeploymentRow(
        id=asset,
        name=deployment.last.fact.name,
        family="trailer" if is_trailer else "task-force",
        kind=kind,
        request=deployment.last.fact.request,
        also_tell=tuple(_by_telephone(deployment, context)),
        phone=next(
            (each.phone for each in (held.trailers if is_trailer else held.task_forces) if each.id == asset), None
        ),
        step=deployment.step,
        steps={entry.fact.step: entry.event.at for entry in reversed(deployment.entries)},
        next_steps=deployments.next_steps(deployment, task_forces.ladder(kind) if kind else trailers.LADDER),
        expected_at=expected,
        overdue=bool(expected and context.has_passed(expected + incident.lasting(context.region.timers.overdue_after))),
        stand_down=deployment.is_out and deployment.step is not Step.RELEASED and not incident.is_open,
        leader=deployment.latest("leader"),
        units=deployment.latest("units") or (),
        period_ends_at=arrived.event.at + incident.lasting(hours * 3600) if arrived and hours else None,
        supplies_used=deployment.latest("supplies_used") or {},
        offers=tuple(
            each.request_name for each in _in_order(key, deployment, context) if context.account.role in each.roles
        ),
    )


def _by_telephone(deployment: Deployment, context: QueryContext) -> Iterator[str]:
    order, held = deployment.order, context.region.resources
    is_starting = deployment.step in {Step.DISPATCHED, Step.ACKNOWLEDGED} and context.incident.is_open
    if order is None or deployment.last.neighbor or not is_starting:
        return
    hosts = {each.contact for each in (*held.trailers, *held.task_forces) if each.id == order.asset}
    for contact in context.region.contacts:
        if contact.id in set(order.contacts) - hosts and not contact.channels:
            yield ", ".join(filter(None, [contact.name, contact.phone]))


def _in_order(key: AssetKey, deployment: Deployment, context: QueryContext) -> Iterator[type[Command]]:
    """A trailer still clears and is restocked after its incident has closed."""
    (is_trailer, asset), step, is_open = key, deployment.step, context.incident.is_open
    if deployment.is_out and is_open and step is not Step.RELEASED:
        yield from (AdvanceTrailer, ReleaseTrailer) if is_trailer else (AdvanceTaskForce, ReleaseTaskForce)
    elif deployment.is_out and not region_of(asset):
        yield ClearTrailer if is_trailer else StandDownTaskForce
    elif step is Step.CLEARED and context.account.district in {None, deployment.last.fact.home}:
        pool = deployments.pool_of(context)
        if key not in pool.out and (asset in pool.unfit or pool.to_restock.get(asset)):
            yield ServiceTrailer


def _unfilled(requests: tuple[RequestRow, ...], context: QueryContext) -> Iterator[Attention]:
    incident, own = context.incident, context.account.district
    for row in (row for row in requests if row.unfilled and own in {None, row.district}):
        is_trailer, wanted = row.what == "trailer", counted(row.unfilled, row.what)
        late = context.has_passed(row.at + incident.lasting(context.region.timers.answer_within))
        urgency = Urgency.NOW if own or late or incident.neighbor else Urgency.SOON
        if row.choices:
            text = f"{wanted} wanted at {row.respond_to}. The closest is {row.choices[0].name}."
            yield Attention.to(DispatchTrailer if is_trailer else OrderTaskForce, row.id, text, urgency, row.at)
        elif incident.neighbor:
            continue
        elif row.region:
            text = f"{context.directory.region_name(row.region)} has not sent {wanted}." + " Telephone it." * late
            yield Attention.to(None, row.id, text, urgency, row.at)
        else:
            text = f"{wanted} wanted, and none is left. " + (
                "Ask a neighboring region." if is_trailer else "Ask for another kind."
            )
            yield Attention.to(RequestTrailer if is_trailer else RequestTaskForce, row.id, text, Urgency.NOW, row.at)


def _late(rows: tuple[DeploymentRow, ...], context: QueryContext) -> Iterator[Attention]:
    warning = context.incident.lasting(PERIOD_WARNING_SECONDS)
    for row in rows:
        advance, matter = AdvanceTrailer if row.family == "trailer" else AdvanceTaskForce, f"{row.family}:{row.id}"
        call = telephone(row.name.removesuffix(" trailer"), row.phone)
        if row.overdue:
            yield Attention.to(advance, matter, f"{call} It is overdue.", Urgency.NOW, row.expected_at)
        elif row.step is Step.DISPATCHED and context.account.district:
            yield Attention.to(advance, matter, f"{call} Record its answer.", Urgency.NOW, row.steps[row.step])
        elif row.step is Step.ON_SCENE and row.period_ends_at and context.has_passed(row.period_ends_at - warning):
            text = f"The period of {row.name} ends at {context.region.clock(row.period_ends_at)}. Relieve or extend it."
            yield Attention.to(ReleaseTaskForce, matter, text)


def _to_stand_down(rows: tuple[DeploymentRow, ...], context: QueryContext) -> Iterator[Attention]:
    closing = context.incident.closing
    for row in (row for row in rows if row.stand_down and row.offers):
        text = f"{telephone(row.name.removesuffix(' trailer'), row.phone)} The incident has closed, so stand it down."
        remedy, field = (ClearTrailer, "trailer") if row.family == "trailer" else (StandDownTaskForce, "task_force")
        item = Attention.to(
            remedy, f"{row.family}:{row.id}", text, Urgency.NOW, closing.event.time if closing else None
        )
        yield item.given(**{field: row.id})


@answers
def control_point(_query: ShowControlPoint, context: QueryContext) -> ControlPointView:
    own, state = context.account.district, context.state
    pool = deployments.pool_of(context)
    still_out = {state.whole_of(each.incident) for each in pool.out.values()}
    current = [
        each for each in state.incidents() if each.id in still_out or (each.is_running and each.concerns(state.region))
    ]
    views = []
    for incident in sorted(current, key=lambda each: each.declaration.seq, reverse=True):
        with suppress(Forbidden):
            views.append(resources(ShowResources(incident=incident.id), context.of(incident.id)))
    rows = tuple(
        TrailerRow(
            **each.model_dump(include={"id", "name", "district", "phone"}),
            in_service=each.id not in pool.unfit,
            incident=(out := pool.out.get((True, each.id))) and out.incident,
            reason=pool.unfit.get(each.id),
            to_restock=pool.to_restock.get(each.id, {}),
        )
        for each in context.region.resources.trailers
    )
    unfit = (row for row in rows if not row.in_service and own in {None, row.district})
    return ControlPointView(
        name=context.directory.district(own).name if own else context.region.name,
        items=tuple(views),
        trailers=rows,
        attention=tuple(
            Attention.to(
                ServiceTrailer,
                f"unfit:{row.id}",
                f"The trailer of {row.name} is out of service: {row.reason}.",
                Urgency.NOTE,
            )
            for row in unfit
        ),
    )
