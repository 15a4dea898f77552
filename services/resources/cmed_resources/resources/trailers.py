"""Trailers: the closest in service that the policy allows, from standby to restocking."""

from collections.abc import Iterator
from math import ceil

from cmed_core.service import decides, decides_under, watches_region
from cmed_model.context import CommandContext, QueryContext
from cmed_model.history import Entry
from cmed_resources.resources import deployments, districts
from cmed_resources.resources.deployments import FAILED, Deployment, Deployments, its_key
from cmed_schemas.features.region.inventory import Trailer
from cmed_schemas.features.resources.deployments import Step
from cmed_schemas.features.resources.trailers import (
    AdvanceTrailer,
    ClearTrailer,
    DispatchTrailer,
    ReleaseTrailer,
    RequestTrailer,
    ServiceTrailer,
    StandByTrailer,
    TrailerCleared,
    TrailerDispatched,
    TrailerFact,
    TrailerProgressed,
    TrailerRequested,
    TrailerServiced,
)
from cmed_schemas.features.resources.views import Offer
from cmed_schemas.problems import Forbidden, Invalid, NotFound, Refused
from cmed_schemas.words import listed

LADDER = (Step.DISPATCHED, Step.ACKNOWLEDGED, Step.EN_ROUTE, Step.ON_SCENE)


def suggested(context: QueryContext) -> int:
    return max(1, ceil((context.incident.size_up.patients or 0) / context.region.resources.patients_per_trailer))


@decides
def request(command: RequestTrailer, context: CommandContext) -> TrailerRequested:
    if not command.fire_department and not command.through:
        raise Invalid.field(
            "through", "is required: a service that no fire department runs asks through its local one."
        )
    if command.region and command.region not in context.state.heard:
        raise NotFound(
            f"{command.region} is not a linked region. The neighbors are: {listed(context.state.heard) or 'none'}."
        )
    _, fields = deployments.asked(command, context)
    earlier = [entry.fact for entry in context.all(TrailerRequested) if not entry.fact.region]
    wanting = sum(map(context.fold(Deployments).unfilled, earlier)) if command.region else 0
    count = command.count or wanting or max(1, suggested(context) - sum(each.count for each in earlier))
    return TrailerRequested(**fields, count=count, through=command.through, region=command.region)


def unfilled(entry: Entry[TrailerRequested], context: QueryContext) -> int:
    """What is asked of a neighbor afterward is no longer wanted from this region."""
    wanting = context.fold(Deployments).unfilled(entry.fact)
    later = (each.fact for each in context.all(TrailerRequested) if each.seq > entry.seq and each.fact.region)
    return wanting if entry.fact.region else max(0, wanting - sum(each.count for each in later))


def is_ours(entry: Entry[TrailerRequested], context: QueryContext) -> bool:
    return entry.fact.region == context.state.region or not (entry.fact.region or entry.neighbor)


def _obstacle(trailer: Trailer, district: str | None, context: QueryContext) -> str | None:
    pool = deployments.pool_of(context)
    if out := pool.out.get((True, trailer.id)):
        return "is already on this incident" if out.incident == context.incident.id else "is at another incident"
    if trailer.id in pool.unfit:
        return f"is out of service: {pool.unfit[trailer.id]}"
    if trailer.reserved and trailer.district != district:
        return f"serves only its own district, through {context.directory.district(trailer.district or '').name}"
    return None


def offers(district: str | None, town: str | None, context: QueryContext) -> list[Offer]:
    """A host that declined or stayed silent is passed over, but can still be named."""
    tried = {
        asset
        for (trailer, asset), each in context.fold(Deployments).by_asset.items()
        if trailer and each.step in FAILED
    }
    free = (
        each
        for each in context.region.resources.trailers
        if each.id not in tried and not _obstacle(each, district, context)
    )
    return deployments.closest_first(free, town, context)


def _trailer(trailer_id: str, context: QueryContext) -> Trailer:
    return deployments.named(trailer_id, context.region.resources.trailers, "trailer")


def _chosen(given: str | None, choices: list[Offer], district: str | None, context: CommandContext) -> Trailer:
    districts.admit(context)
    if not (given or choices):
        raise Refused("No trailer is left in this region. Ask a neighbor: send request-trailer with its region.")
    trailer = _trailer(given or choices[0].id, context)
    if obstacle := _obstacle(trailer, district, context):
        raise Refused(
            f"The trailer of {trailer.name} {obstacle}." + (f" The closest is {choices[0].name}." if choices else "")
        )
    return trailer


def _naming(trailer: Trailer, context: CommandContext) -> dict[str, str | None]:
    return {
        "incident": context.open_incident().id,
        "asset": trailer.id,
        "name": f"{trailer.name} trailer",
        "home": trailer.district,
    }


@decides_under(its_key)
def stand_by(command: StandByTrailer, context: CommandContext) -> TrailerProgressed:
    town, known = districts.town_of(context), context.fold(Deployments).by_asset
    district = found.id if (found := districts.district_of(town, context)) else None
    choices = [each for each in offers(district, town.name if town else None, context) if (True, each.id) not in known]
    trailer = _chosen(command.trailer, choices, district, context)
    told = {"district": district, "step": Step.STANDBY, "contacts": tuple(filter(None, [trailer.contact]))}
    return TrailerProgressed.model_validate(_naming(trailer, context) | told)


@decides_under(its_key)
def dispatch(command: DispatchTrailer, context: CommandContext) -> TrailerDispatched:
    districts.admit(context)
    wanting = (each for each in context.all(TrailerRequested) if is_ours(each, context) and unfilled(each, context))
    if (entry := next((each for each in wanting if command.request in {None, each.fact.request}), None)) is None:
        raise Refused("No request for a trailer is waiting. Send request-trailer first.")
    asked, district = entry.fact, None if entry.neighbor else entry.fact.district
    if context.account.district not in {None, district}:
        raise Forbidden("This request is another control point's to fill. Pass your trailer's word on to it.")
    trailer = _chosen(command.trailer, offers(district, asked.town, context), district, context)
    [offer] = deployments.closest_first([trailer], asked.town, context)
    return TrailerDispatched.model_validate(
        _naming(trailer, context)
        | asked.model_dump(include={"request", "respond_to", "channel"})
        | {
            "district": district,
            "step": Step.DISPATCHED,
            "travel_minutes": offer.travel_minutes,
            "contacts": tuple(filter(None, [trailer.contact, context.region.resources.director])),
        }
    )


def _deployed(trailer_id: str, context: CommandContext) -> Deployment:
    """A neighbor's trailer is known by its bare id too, since the scene sees it arrive and releases it."""
    known = context.fold(Deployments).by_asset
    lent = next(
        (key for key in known if key[0] and key[1].endswith(f":{trailer_id}") and (True, trailer_id) not in known), None
    )
    if lent:
        return deployments.deployed(lent, known[lent].last.fact.name, context)
    return deployments.deployed((True, trailer_id), f"The trailer of {_trailer(trailer_id, context).name}", context)


@decides_under(its_key)
def advance(command: AdvanceTrailer, context: CommandContext) -> TrailerProgressed:
    deployment = _deployed(command.trailer, context)
    if command.step is Step.DECLINED and ":" in deployment.last.fact.asset:
        raise Refused("Only its own region can free this trailer. Ask that region's dispatcher to record it.")
    deployments.check_order(deployment, command.step, LADDER, command.reason)
    return TrailerProgressed(**deployment.moved(command.step), reason=command.reason)


@decides_under(its_key)
def release(command: ReleaseTrailer, context: CommandContext) -> TrailerProgressed:
    deployment = _deployed(command.trailer, context)
    if deployment.step is Step.RELEASED:
        raise Refused(f"{deployment.last.fact.name} has already been released. Its host reports when it has cleared.")
    return TrailerProgressed(**deployment.moved(Step.RELEASED))


@decides_under(its_key)
def clear(command: ClearTrailer, context: CommandContext) -> TrailerCleared:
    trailer = _trailer(command.trailer, context)
    deployment = deployments.deployed((True, trailer.id), f"The trailer of {trailer.name}", context)
    if deployment.step is not Step.RELEASED and context.incident.is_open:
        raise Refused(
            f"The commander has not released the trailer of {trailer.name}. The scene sends release-trailer first."
        )
    used = {item: number for item, number in command.supplies_used.items() if number}
    director = tuple(filter(None, [context.region.resources.director])) if used else ()
    return TrailerCleared(
        **deployment.moved(Step.CLEARED), in_service=command.in_service, supplies_used=used, contacts=director
    )


@decides_under(its_key)
def service(command: ServiceTrailer, context: CommandContext) -> TrailerServiced:
    trailer, own = _trailer(command.trailer, context), context.account.district
    if own and trailer.district not in {None, own}:
        raise Forbidden(f"The trailer of {trailer.name} is not in your district. Ask its own control point.")
    if (True, trailer.id) in deployments.pool_of(context).out:
        raise Refused(f"The trailer of {trailer.name} is out on an incident. Clear it first.")
    return TrailerServiced(
        incident=context.about and context.incident.id,
        asset=trailer.id,
        name=f"{trailer.name} trailer",
        in_service=command.in_service,
        reason=command.reason,
        home=trailer.district,
    )


@watches_region
def overdue(context: QueryContext) -> Iterator[tuple[str, TrailerProgressed]]:
    for key, deployment in deployments.silent(context):
        if isinstance(deployment.last.fact, TrailerFact):
            yield key, TrailerProgressed(**deployment.moved(Step.SILENT))
