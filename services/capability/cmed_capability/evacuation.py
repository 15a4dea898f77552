"""Emptying a facility: urgently through emergency departments, or by matching stable patients to beds."""

from collections import Counter
from collections.abc import Iterator, Sequence
from math import inf

from cmed_capability.survey import takes_residents
from cmed_core.service import answers, decides
from cmed_model.closures import closure_of
from cmed_model.journeys import minutes_to
from cmed_model.ledger import Ledger
from cmed_model.scenes import residents_sent
from cmed_model.situation import Decision, Situation
from cmed_model.trips import Trips
from cmed_schemas.access import Role
from cmed_schemas.advice import Choice
from cmed_schemas.attention import Attention
from cmed_schemas.bed_polls import BedsRequested, RequestBeds
from cmed_schemas.evacuation import (
    EvacuationStarted,
    EvacuationView,
    Haste,
    NeedRow,
    Placement,
    ShowEvacuation,
    StartEvacuation,
)
from cmed_schemas.incidents import IncidentType
from cmed_schemas.patients import Casualty
from cmed_schemas.problems import Forbidden, Invalid, Refused
from cmed_schemas.region import Hospital
from cmed_schemas.words import counted


@decides
def start(command: StartEvacuation, decision: Decision) -> EvacuationStarted:
    decision.in_charge()
    hospital = decision.directory.own_hospital(command.hospital) if command.hospital else None
    standing, own = decision.incident.evacuation, decision.account.hospital
    if standing and own and standing.origin != own and own != decision.incident.base:
        raise Forbidden(f"This incident is the evacuation of {standing.facility}. Declare another for your own.")
    if not standing and decision.incident.size_up.type is not IncidentType.EVACUATION:
        # It would change where the scene's casualties are sent.
        casualties = command.urgency is Haste.STABLE and decision.fold(Trips).from_the_scene()
        if casualties or decision.account.role is Role.HOSPITAL:
            raise Refused("This incident is not an evacuation. Declare another, of the type evacuation.")
    for category in command.needs:
        decision.directory.bed_category(category, "needs")
    return EvacuationStarted(
        incident=decision.open_incident().id,
        facility=hospital.name if hospital else command.facility or "",
        origin=hospital and hospital.id,
        urgency=command.urgency,
        needs=command.needs,
    )


def _travel(hospital: Hospital, situation: Situation) -> float | None:
    return minutes_to(situation, situation.incident.size_up.location.point, hospital)


def _nearest_first(hospitals: Sequence[Hospital], situation: Situation) -> list[Hospital]:
    return sorted(
        hospitals, key=lambda each: (inf if (minutes := _travel(each, situation)) is None else minutes, each.id)
    )


def to_wards(
    load: Sequence[Casualty], hospitals: Sequence[Hospital], situation: Situation, trip: str | None = None
) -> list[Choice]:
    """The nearest with a bed for each patient come first, then those that have not said, then those that fall short."""
    if any(patient.bed is None for patient in load):
        raise Invalid.field("patients", "should each have a `bed`, the category needed, in a stable evacuation.")
    needs = Counter(situation.directory.bed_category(patient.bed or "", "patients") for patient in load)
    ledger = Ledger(situation)
    free = {each.id: ledger.free_beds(each.id, without=trip) for each in hospitals}

    def shortfall(hospital: Hospital) -> float:
        beds = free.get(hospital.id, {})
        return sum(max(0, n - beds[each.id]) if each.id in beds else n / 2 for each, n in needs.items())

    def reasons(hospital: Hospital) -> Iterator[str]:
        minutes = _travel(hospital, situation)
        yield "travel time unknown" if minutes is None else f"{counted(max(1, minutes), 'minute')} away"
        for category in needs:
            left = free.get(hospital.id, {}).get(category.id)
            yield (
                f"has not reported {category.name} beds"
                if left is None
                else f"{counted(max(0, left), f'{category.name} bed')} free"
            )

    return [
        Choice(hospital=each.id, name=each.name, travel_minutes=_travel(each, situation), reasons=tuple(reasons(each)))
        for each in sorted(_nearest_first(hospitals, situation), key=shortfall)
    ]


def _needs(situation: Situation, proposed: Counter[tuple[str, str]]) -> Iterator[NeedRow]:
    """`proposed` has the beds, by hospital and category, that earlier evacuations count on. It gains these."""
    if (evacuation := situation.incident.evacuation) is None:
        return
    sent, ledger = residents_sent(situation), Ledger(situation)
    open_ones = [
        each for each in situation.hospitals() if each.id != evacuation.origin and not closure_of(situation, each.id)
    ]
    free = {each: ledger.free_beds(each.id) for each in _nearest_first(open_ones, situation)}
    names = {each.id: each.name for each in situation.region.bed_categories}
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
def view(_query: ShowEvacuation, situation: Situation) -> EvacuationView:
    offers = situation.offers(StartEvacuation)
    if (evacuation := situation.incident.evacuation) is None:
        return EvacuationView(offers=offers)
    proposed = Counter[tuple[str, str]]()
    sharing = situation.state.sharing_beds_with(situation.incident)
    for each in sharing:
        if each.is_open and each.declaration.seq < situation.incident.declaration.seq:
            list(_needs(situation.of(each.id), proposed))
    rows = tuple(_needs(situation, proposed))
    poll = situation.last(BedsRequested)
    polled = (
        poll
        and situation.incident.is_running
        and situation.has_passed(situation.after(poll, poll.fact.within_minutes * 60))
    )
    short = (
        Attention.to(
            RequestBeds,
            f"unplaced:{each.category}",
            f"No {each.name} bed for {each.unplaced}. Poll more sectors, or ask a neighbour.",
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
