"""The ranking for a running incident, with reasons that can be read aloud."""

from collections.abc import Iterator, Sequence

from cmed_capability.evacuation import to_wards
from cmed_capability.ranking import Candidate, Scene, mismatches, needs_of, rank, trauma_level
from cmed_model.beds import Ledger
from cmed_model.closures import closure_of
from cmed_model.journeys import minutes_to, starting_point
from cmed_model.scenes import scene_named, still_waiting
from cmed_model.situation import Situation
from cmed_model.staging import Staging
from cmed_model.trips import Trips
from cmed_schemas.advice import Advice, Choice, Exclusion, Recommend
from cmed_schemas.patients import Casualty
from cmed_schemas.region import Hospital, Participant
from cmed_schemas.triage import Capability, Category, Tally
from cmed_schemas.words import counted

# The mix that is assumed of an estimate until the scene has given its counts.
USUAL_MIX = {Category.RED: 0.2, Category.YELLOW: 0.3, Category.GREEN: 0.5}
THE_DEAD_STAY = "The dead stay where they lie, for the medical examiner. They are given no destination."


def _destinations(load: Sequence[Casualty], situation: Situation) -> tuple[list[Hospital], list[Exclusion]]:
    incident, needs = situation.incident, {need for patient in load for need in needs_of(patient)}
    hospitals, excluded = [], []
    for hospital in situation.hospitals():
        if closure := closure_of(situation, hospital.id):
            reason = f"closed: {closure.reason}"
        elif incident.evacuation and incident.evacuation.origin == hospital.id:
            reason = "being evacuated"
        elif isinstance(hospital, Participant) and not (
            incident.is_stable_evacuation or needs & set(hospital.capabilities)
        ):
            reason = "has no emergency department"
        else:
            hospitals.append(hospital)
            continue
        excluded.append(Exclusion(hospital=hospital.id, name=hospital.name, reason=reason))
    return hospitals, excluded


def recommend(query: Recommend, situation: Situation) -> Advice:
    load = [patient for patient in query.patients if patient.category is not Category.BLACK]
    incident, scene = situation.incident, scene_named(situation, query.scene)
    if not load:
        return Advice(items=(), excluded=(), warnings=(THE_DEAD_STAY,))
    ledger, origin = Ledger(situation), starting_point(situation, scene, by_air=query.by_air)
    warnings = [] if origin else ["The scene has no coordinates, so travel is left out."]
    warnings += [THE_DEAD_STAY] * (len(load) < len(query.patients))
    hospitals, excluded = _destinations(load, situation)
    if incident.is_stable_evacuation:
        return Advice(
            items=tuple(to_wards(load, hospitals, situation)), excluded=tuple(excluded), warnings=tuple(warnings)
        )
    candidates = [
        Candidate(
            hospital,
            ledger.beds(hospital),
            minutes_to(situation, origin, hospital, by_air=query.by_air),
            alerted=hospital.id in incident.alerted or not incident.alerted,
        )
        for hospital in hospitals
    ]

    if any(Capability.DECON in patient.needs for patient in load):
        if able := [each for each in candidates if Capability.DECON in each.beds.capabilities]:
            unable = (each.hospital for each in candidates if Capability.DECON not in each.beds.capabilities)
            excluded += [Exclusion(hospital=each.id, name=each.name, reason="cannot decontaminate") for each in unable]
            candidates = able
        else:
            warnings.append("No open hospital can decontaminate. Decontaminate at the scene, and warn the hospital.")
    if not candidates:
        warnings.append("No hospital is open. A departure to a closed one takes a reason.")

    choices = (
        Choice(
            hospital=each.hospital.id,
            name=each.hospital.name,
            travel_minutes=each.travel,
            reasons=(*dict.fromkeys(_reasons(load, each)), *([_landing(each.hospital)] if query.by_air else [])),
        )
        for each in rank(load, candidates, _scene(situation, scene))
    )
    return Advice(items=tuple(choices), excluded=tuple(excluded), warnings=tuple(warnings))


def _landing(hospital: Hospital) -> str:
    return "has a helipad" if hospital.helipad else "no helipad"


def _scene(situation: Situation, scene: str | None) -> Scene:
    size_up, trips = situation.incident.size_up, situation.fold(Trips)
    estimate = size_up.patients or (size_up.triage or Tally()).total
    expected = size_up.triage or Tally(
        **{category.value: round(estimate * share) for category, share in USUAL_MIX.items()}
    )
    return Scene(
        estimate=estimate,
        waiting=still_waiting(situation, scene) or expected - trips.sent(),
        ambulances=max(size_up.ambulances or 0, situation.fold(Staging).ambulances()) or None,
        walked_in=sum(trips.walked_in(hospital).total for hospital in trips.walk_ins),
    )


def _reasons(load: Sequence[Casualty], candidate: Candidate) -> Iterator[str]:
    travel = candidate.travel
    yield "travel time unknown" if travel is None else f"{counted(max(1, travel), 'minute')} away"
    yield from _room(Tally.of(patient.category for patient in load), candidate)
    for patient in load:
        if patient.category is Category.RED and (level := trauma_level(candidate.hospital, patient)):
            yield f"level {level} trauma centre"
        if Capability.DECON in patient.needs and candidate.beds.mdu:
            yield "its decontamination unit is active"
        yield from (f"has {need.in_words}" for need in sorted(needs_of(patient) & candidate.beds.capabilities))
    yield from (mismatch.reason for patient in load for mismatch in mismatches(patient, candidate) if mismatch.reason)


def _room(load: Tally, candidate: Candidate) -> Iterator[str]:
    available = candidate.beds.available
    if available is None:
        sent = Tally(**{category.value: candidate.beds.ahead[category] for category, _ in load.present()})
        yield "has not reported its capacity" + (f", and has {sent.in_words()} already" if sent.total else "")
        return
    for category, aboard in load.present():
        room = available[category]
        if room > 0:
            yield f"room for {'only ' if room < aboard else ''}{room} {category}"
        else:
            yield f"{-room} {category} over its capacity" if room else f"no room left for {category}"
