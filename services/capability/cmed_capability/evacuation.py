"""Emptying a facility: urgently through emergency departments, or by matching stable patients to beds."""

from collections import Counter
from collections.abc import Iterator, Sequence
from math import inf

from cmed_capability.advice.reasons import choice_of
from cmed_capability.advice.survey import takes_residents
from cmed_core.service import answers, decides
from cmed_model.closures import closure_of
from cmed_model.context import CommandContext, QueryContext
from cmed_model.journeys import minutes_to
from cmed_model.ledger import Ledger
from cmed_model.scenes import residents_sent
from cmed_model.trips import Trips
from cmed_schemas.access import Role
from cmed_schemas.attention import Attention
from cmed_schemas.features.advice import Choice
from cmed_schemas.features.bed_polls import BedsRequested, RequestBeds
from cmed_schemas.features.evacuation import (
    EvacuationStarted,
    EvacuationView,
    Haste,
    NeedRow,
    Placement,
    ShowEvacuation,
    StartEvacuation,
)
from cmed_schemas.features.incidents.declaring import IncidentType
from cmed_schemas.features.region.file import Hospital
from cmed_schemas.patients import Casualty
from cmed_schemas.problems import Forbidden, Invalid, Refused
from cmed_schemas.words import counted


@decides
def start(command: StartEvacuation, context: CommandContext) -> EvacuationStarted:
    context.in_charge()
    hospital = context.directory.own_hospital(command.hospital) if command.hospital else None
    standing, own = context.incident.evacuation, context.account.hospital
    if standing and own and standing.origin != own and own != context.incident.base:
        raise Forbidden(f"This incident is the evacuation of {standing.facility}. Declare another for your own.")
    if not standing and context.incident.size_up.type is not IncidentType.EVACUATION:
        # It would change where the scene's casualties are sent.
        casualties = command.urgency is Haste.STABLE and context.fold(Trips).from_the_scene()
        if casualties or context.account.role is Role.HOSPITAL:
            raise Refused("This incident is not an evacuation. Declare another, of the type evacuation.")
    for category in command.needs:
        context.directory.bed_category(category, "needs")
    return EvacuationStarted(
        incident=context.open_incident().id,
        facility=hospital.name if hospital else command.facility or "",
        origin=hospital and hospital.id,
        urgency=command.urgency,
        needs=command.needs,
    )


def _travel(hospital: Hospital, context: QueryContext) -> float | None:
    return minutes_to(context, context.incident.size_up.location.point, hospital)


def _nearest_first(hospitals: Sequence[Hospital], context: QueryContext) -> list[Hospital]:
    return sorted(
        hospitals, key=lambda each: (inf if (minutes := _travel(each, context)) is None else minutes, each.id)
    )


def to_wards(
    load: Sequence[Casualty], hospitals: Sequence[Hospital], context: QueryContext, trip: str | None = None
) -> list[Choice]:
    """The nearest with a bed for each patient come first, then those that have not said, then those that fall short."""
    if any(patient.bed is None for patient in load):
        raise Invalid.field("patients", "should each have a `bed`, the category needed, in a stable evacuation.")
    needs = Counter(context.directory.bed_category(patient.bed or "", "patients") for patient in load)
    ledger = Ledger(context)
    free = {each.id: ledger.free_beds(each.id, without=trip) for each in hospitals}

    def shortfall(hospital: Hospital) -> float:
        beds = free.get(hospital.id, {})
        return sum(max(0, n - beds[each.id]) if each.id in beds else n / 2 for each, n in needs.items())

    def reasons(hospital: Hospital) -> Iterator[str]:
        for category in needs:
            left = free.get(hospital.id, {}).get(category.id)
            yield (
                f"has not reported {category.name} beds"
                if left is None
                else f"{counted(max(0, left), f'{category.name} bed')} free"
            )

    return [
        choice_of(each, _travel(each, context), reasons(each))
        for each in sorted(_nearest_first(hospitals, context), key=shortfall)
    ]


def _needs(context: QueryContext, proposed: Counter[tuple[str, str]]) -> Iterator[NeedRow]:
    """`proposed` has the beds, by hospital and category, that earlier evacuations count on. It gains these."""
    if (evacuation := context.incident.evacuation) is None:
        return
    sent, ledger = residents_sent(context), Ledger(context)
    open_ones = [
        each for each in context.hospitals() if each.id != evacuation.origin and not closure_of(context, each.id)
    ]
    free = {each: ledger.free_beds(each.id) for each in _nearest_first(open_ones, context)}
    names = {each.id: each.name for each in context.region.bed_categories}
    for category, needed in evacuation.needs.items():
        left, placements = max(0, needed - sent[category]), []
        for hospital in (each for each in free if takes_residents(each, [category])):
            if (taken := min(left, free[hospital].get(category, 0) - proposed[hospital.id, category])) > 0:
                placements.append(Placement(hospital=hospital.id, name=hospital.name, patients=taken))
                proposed[hospital.id, category] += taken
                left -= taken
        if needed:
            yield NeedRow(
                category=category,
                name=names.get(category, category),
                needed=needed,
                sent=sent[category],
                placements=tuple(placements),
                unplaced=left,
            )


@answers
def view(_query: ShowEvacuation, context: QueryContext) -> EvacuationView:
    offers = context.offers(StartEvacuation)
    if (evacuation := context.incident.evacuation) is None:
        return EvacuationView(offers=offers)
    proposed = Counter[tuple[str, str]]()
    sharing = context.state.sharing_beds_with(context.incident)
    for each in sharing:
        if each.is_open and each.declaration.seq < context.incident.declaration.seq:
            list(_needs(context.of(each.id), proposed))
    rows = tuple(_needs(context, proposed))
    poll = context.last(BedsRequested)
    polled = (
        poll and context.incident.is_running and context.has_passed(context.after(poll, poll.fact.within_minutes * 60))
    )
    short = (
        Attention.to(
            RequestBeds,
            f"unplaced:{each.category}",
            f"No {each.name} bed for {each.unplaced}. Poll more sectors, or ask a neighbor.",
        )
        for each in rows
        if polled and each.unplaced
    )
    return EvacuationView(
        items=rows,
        facility=evacuation.facility,
        origin=evacuation.origin,
        urgency=evacuation.urgency,
        attention=tuple(short),
        offers=offers,
    )
