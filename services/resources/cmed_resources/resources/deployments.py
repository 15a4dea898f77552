"""What trailers and task forces have in common: a request, the closest that is free, and the steps to release."""

from collections.abc import Iterable, Iterator, Sequence
from copy import copy
from dataclasses import dataclass, field
from datetime import datetime
from math import inf
from typing import Any, TypeVar, cast

from cmed_model import keys
from cmed_model.context import CommandContext, QueryContext
from cmed_model.history import Entry, Fold
from cmed_model.pool import AssetKey, Pool, asset_key, is_free_after
from cmed_model.travel import travel_minutes
from cmed_resources.resources import districts
from cmed_schemas.features.assessment import IncidentAssessed
from cmed_schemas.features.region.inventory import Asset, District
from cmed_schemas.features.resources.deployments import Asking, Dispatched, Moved, Requested, Step
from cmed_schemas.features.resources.views import Offer
from cmed_schemas.messages import Command, Fact
from cmed_schemas.problems import Forbidden, Invalid, NotFound, Refused
from cmed_schemas.words import listed, suggestion

A = TypeVar("A", bound=Asset)

FAILED = {Step.DECLINED, Step.SILENT}


@dataclass(slots=True)
class Deployment:
    last: Entry[Moved]
    entries: list[Entry[Moved]] = field(default_factory=list)
    """Since it was last dispatched."""

    @property
    def step(self) -> Step:
        return self.last.fact.step

    @property
    def order(self) -> Dispatched | None:
        return next((each.fact for each in self.entries if isinstance(each.fact, Dispatched)), None)

    @property
    def is_out(self) -> bool:
        return self.step is not Step.STANDBY and not is_free_after(self.last.fact)

    def at(self, step: Step) -> Entry[Moved] | None:
        return next((each for each in self.entries if each.fact.step is step), None)

    def latest(self, detail: str) -> Any:
        return next((value for each in reversed(self.entries) if (value := getattr(each.fact, detail, None))), None)

    def moved(self, step: Step) -> dict[str, Any]:
        """The fields of its next event."""
        same = self.last.fact.model_dump(include={"incident", "district", "asset", "name", "request", "home"})
        return same | {"step": step}


class Deployments(Fold):
    """One incident's."""

    def __init__(self) -> None:
        self.by_asset: dict[AssetKey, Deployment] = {}
        self._filled: dict[tuple[str | None, AssetKey], bool] = {}

    def apply(self, entry: Entry[Fact]) -> None:
        if isinstance(fact := entry.fact, Moved):
            moved, key = cast("Entry[Moved]", entry), asset_key(fact)
            if isinstance(fact, Dispatched) or key not in self.by_asset:
                self.by_asset[key] = Deployment(moved)
            self.by_asset[key].last = moved
            self.by_asset[key].entries.append(moved)
            self._filled[fact.request, key] = fact.step not in FAILED

    def unfilled(self, request: Requested) -> int:
        return max(
            0, request.count - sum(filled for (each, _), filled in self._filled.items() if each == request.request)
        )


def key_of_pool(context: QueryContext) -> str:
    """An incident that turned out to be an exercise gives the real ones back to the real pool."""
    real = keys.pool_key(context.state.region)
    if context.about is None or context.incident.is_real:
        return real
    borrowed = context.state.history(real).fold(Pool).out.values()
    return real if any(each.incident == context.incident.id for each in borrowed) else context.incident.id


def its_key(_command: Command, context: CommandContext) -> str:
    return key_of_pool(context)


def pool_of(context: QueryContext) -> Pool:
    """What an exercise had sent for, before it turned out to be real, is out of the real pool too."""
    state, key = context.state, key_of_pool(context)
    pool = copy(state.history(key).fold(Pool))
    for each in state.open_incidents() if keys.is_pool(key) else ():
        if each.reclassified and each.is_real:
            pool.out = state.history(each.id).fold(Pool).out | pool.out
    return pool


def named(asset_id: str, assets: Sequence[A], what: str) -> A:
    known = {each.id: each for each in assets}
    if asset_id not in known:
        hint = suggestion(asset_id, known) or f" There are: {listed(known) or 'none'}."
        raise NotFound(f"There is no {what} {asset_id} in this region.{hint}")
    return known[asset_id]


def asked(command: Asking, context: CommandContext) -> tuple[District | None, dict[str, Any]]:
    """The control point, and a request's fields, filled in from the incident where they are known."""
    incident = context.open_incident()
    context.in_charge()
    town = districts.town_named(command.town, context) if command.town else districts.town_of(context)
    district = districts.district_of(town, context)
    if district is None and context.region.resources.towns:
        raise Invalid.field("town", "is required, since the incident's place does not show which town it is in.")
    if context.account.district not in {None, district and district.id}:
        raise Forbidden(
            f"That is not in your district. Pass the request to {district.name if district else 'the dispatcher'}."
        )
    assessed, earlier = context.last(IncidentAssessed), context.last(Requested)
    known = [assessed.fact.hazards, assessed.fact.access] if assessed else []
    return district, dict(districts.situated(context, town)) | {
        "incident": incident.id,
        "district": district and district.id,
        "request": context.new_id("request"),
        "agency": command.agency,
        "respond_to": command.respond_to or (assessed and assessed.fact.staging) or incident.size_up.location.text,
        "channel": command.channel or (earlier and earlier.fact.channel),
        "information": command.information or "; ".join(filter(None, known)) or None,
    }


def closest_first(assets: Iterable[Asset], town: str | None, context: QueryContext) -> list[Offer]:
    known = next((each for each in context.region.resources.towns if each.name == town), None)
    scene = context.incident.size_up.location.point or (known.location if known else None)
    offers = (
        Offer(
            id=each.id,
            name=each.name,
            phone=each.phone,
            travel_minutes=travel_minutes(each.location, scene, context.region.travel),
        )
        for each in assets
    )
    return sorted(offers, key=lambda each: inf if each.travel_minutes is None else each.travel_minutes)


def deployed(key: AssetKey, name: str, context: CommandContext) -> Deployment:
    districts.admit(context)
    deployment = context.fold(Deployments).by_asset.get(key)
    if deployment is None or not deployment.is_out:
        now = f"It {deployment.step.in_words}" if deployment else "It has not been sent"
        raise Refused(f"{name} is not out on this incident. {now}; the control point must send it first.")
    return deployment


def next_steps(deployment: Deployment, ladder: Sequence[Step]) -> tuple[Step, ...]:
    if deployment.step not in ladder[:-1]:
        return ()
    return ladder[ladder.index(deployment.step) + 1], Step.DECLINED


def check_order(deployment: Deployment, step: Step, ladder: Sequence[Step], reason: str | None) -> None:
    name, following = deployment.last.fact.name, next_steps(deployment, ladder)
    if step not in {*ladder[1:], Step.DECLINED}:
        raise Invalid.field("step", f"should be {listed([*ladder[1:], Step.DECLINED], 'or')}.")
    if step in following:
        return
    then = f"Its next step is {following[0]}" if following else "The commander releases it, and then it clears"
    skips = bool(following) and ladder.index(step) > ladder.index(deployment.step)
    if not (skips and reason):
        raise Refused(f"{name} {deployment.step.in_words}. {then}{', or give a reason' * skips}.", needs_reason=skips)


def expected_at(deployment: Deployment, getting_ready: float, context: QueryContext) -> datetime | None:
    """From when it set out or, until it has, from its answer and the time that it is given to get ready."""
    left, answered, order = deployment.at(Step.EN_ROUTE), deployment.at(Step.ACKNOWLEDGED), deployment.order
    start = left or answered or deployment.at(Step.ASSEMBLED)
    if start is None or order is None or deployment.step not in {Step.ACKNOWLEDGED, Step.ASSEMBLED, Step.EN_ROUTE}:
        return None
    return start.event.at + context.incident.lasting(
        60 * ((order.travel_minutes or 0) + (0 if left else getting_ready))
    )


def silent(context: QueryContext) -> Iterator[tuple[str, Deployment]]:
    """Hosts in this region that have not answered in time, each with the key of its pool."""
    for each in context.running():
        for deployment in each.fold(Deployments).by_asset.values():
            waited = each.has_passed(each.after(deployment.last, 60 * each.region.resources.answer_minutes))
            if deployment.step is Step.DISPATCHED and waited and not deployment.last.neighbor:
                yield key_of_pool(each), deployment
