"""The plan for a running incident: each hospital's share and when, and what more help would change."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import datetime, timedelta
from math import ceil

from cmed_capability import survey
from cmed_capability.advice import travel_warnings
from cmed_capability.candidates import Candidate, Scene
from cmed_capability.planning import HANDING_OVER_MINUTES, Run, Site, plan
from cmed_capability.queues import cautious
from cmed_capability.suitability import Case
from cmed_model.closures import closure_of
from cmed_model.journeys import starting_point
from cmed_model.people import people
from cmed_model.situation import Situation
from cmed_model.staging import unit_key
from cmed_model.trips import Trips
from cmed_schemas.advice import Forecast, Outlook, ScenePlan, Share, ShowForecast, ShowScenePlan, Wave, WhatIf
from cmed_schemas.patients import Casualty
from cmed_schemas.region import Hospital
from cmed_schemas.triage import Category, Tally
from cmed_schemas.words import counted

MORE_AMBULANCES = 5
CALLING_UP_MINUTES = 15
WAVE = timedelta(minutes=15)
MOST_PATIENTS = 10_000  # so that a mistyped estimate cannot hold up the centre


class _Draft:
    """One run of the planner, over the incident's hospitals and any that might be lent."""

    def __init__(self, situation: Situation, scene: Scene, sites: Sequence[Site], free_at: Sequence[float]) -> None:
        self.situation, self.scene, self.sites, self.free_at = situation, scene, sites, free_at
        self.runs = plan(sites, scene, free_at)
        self.candidates = {each.hospital.id: each for site in sites for each in site.candidates}
        self.by_hospital: defaultdict[str, list[Run]] = defaultdict(list)
        for run in self.runs:
            self.by_hospital[run.hospital].append(run)
        placed = all(any(each.travel is not None for each in site.candidates) for site in sites)
        self.is_timed = bool(free_at and self.runs) and placed

    def outlook(self) -> Outlook:
        urgent = [run for run in self.runs if run.category is not Category.GREEN] if self.is_timed else []
        care = sum(run.care * run.patients for run in urgent) / (sum(run.patients for run in urgent) or 1)
        return Outlook(
            clear_minutes=ceil(max(run.leaves for run in self.runs)) if self.is_timed else None,
            care_minutes=round(care) if urgent else None,
            over=sum(_over(_tally(runs), self.candidates[each]) for each, runs in self.by_hospital.items()),
        )

    def at(self, minutes: float) -> datetime:
        return (self.situation.now + self.situation.incident.lasting(60 * minutes)).replace(second=0, microsecond=0)

    def share(self, hospital: str) -> Share:
        runs, candidate = self.by_hospital[hospital], self.candidates[hospital]
        waves: defaultdict[datetime, list[Run]] = defaultdict(list)
        for run in runs if self.is_timed else ():
            arrives = self.at(run.arrives)
            waves[arrives - (arrives - arrives.replace(minute=0)) % WAVE + WAVE].append(run)
        return Share(
            hospital=hospital,
            name=candidate.hospital.name,
            counts=_tally(runs),
            over=_over(_tally(runs), candidate),
            first_at=self.at(min(run.arrives for run in runs)) if waves else None,
            last_at=self.at(max(run.arrives for run in runs)) if waves else None,
            waves=tuple(Wave(by=by, counts=_tally(waves[by])) for by in sorted(waves)),
        )


def _tally(runs: Sequence[Run]) -> Tally:
    counts: Counter[str] = Counter()
    for run in runs:
        counts[run.category.value] += run.patients
    return Tally(**counts)


def _over(counts: Tally, candidate: Candidate) -> int:
    room = (candidate.reported or cautious(candidate.hospital)) - candidate.ahead
    return sum(max(0, number - max(0, room[category])) for category, number in counts.present())


def _known(situation: Situation) -> list[Casualty]:
    """Tagged patients who have not left, and of whom more than the category is known."""
    tagged = (each.patient for each in people(situation.history) if not each.ways)
    # Without their ages, like patients are alike, and are weighed once.
    cases = (Case.of(each, situation.incident.size_up.type) for each in tagged)
    return [Casualty(category=each.category, needs=each.needs) for each in cases if each.needs]


def _sites(hospitals: Sequence[Hospital], situation: Situation) -> list[Site]:
    return [
        Site(
            left,
            survey.candidates(hospitals, starting_point(situation, name), situation),
            () if name else _known(situation),
        )
        for name, left in survey.waiting(situation).items()
        if left.total
    ]


def _free_at(ambulances: int, situation: Situation) -> list[float]:
    """Each unit that has left is back after its round trip. The rest of the fleet is at the scene."""
    back = {}
    for trip in situation.fold(Trips).from_the_scene():
        travel = trip.leg.fact.travel_minutes or 0
        out = survey.minutes_since((trip.arrival or trip.departure).event.at, situation)
        to_arrive = -out if trip.arrival else max(0, travel - out)
        if not trip.departure.fact.by_air:
            back[unit_key(trip.load.unit)] = max(0, to_arrive + HANDING_OVER_MINUTES + travel)
    away = sorted(minutes for minutes in back.values() if minutes)[:ambulances]
    return [0.0] * (ambulances - len(away)) + away


def _obstacle(scene: Scene, situation: Situation) -> str | None:
    if not situation.incident.is_running:
        return "There is a plan only while an incident runs."
    if not situation.incident.wants_counts:
        return "This incident sends nobody to an emergency department."
    if scene.waiting.total > MOST_PATIENTS:
        return f"No plan is made for more than {MOST_PATIENTS:,} patients. Check the estimate."
    return None


def _draft(scene: Scene, situation: Situation) -> _Draft:
    hospitals, _ = survey.destinations((), situation)
    return _Draft(situation, scene, _sites(hospitals, situation), _free_at(scene.ambulances or 0, situation))


def forecast(query: ShowForecast, situation: Situation) -> Forecast:
    hospital, scene = situation.directory.hospital(query.hospital).id, survey.scene_of(situation)
    if _obstacle(scene, situation):
        return Forecast()
    draft = _draft(scene, situation)
    return Forecast(share=draft.share(hospital) if hospital in draft.by_hospital else None, waiting=scene.waiting)


def view(_query: ShowScenePlan, situation: Situation) -> ScenePlan:
    scene = survey.scene_of(situation)
    if obstacle := _obstacle(scene, situation):
        return ScenePlan(warnings=(obstacle,))
    if not scene.waiting.total:
        return ScenePlan(ambulances=scene.ambulances)
    draft = _draft(scene, situation)
    outlook = draft.outlook()
    return ScenePlan(
        items=tuple(draft.share(each) for each in draft.candidates if each in draft.by_hospital),
        waiting=scene.waiting,
        ambulances=scene.ambulances,
        outlook=outlook,
        clear_at=None if outlook.clear_minutes is None else draft.at(outlook.clear_minutes),
        what_if=tuple(_what_if(draft, outlook)),
        warnings=tuple(dict.fromkeys(_assumptions(draft))),
    )


def _assumptions(draft: _Draft) -> Iterator[str]:
    situation, hospitals = draft.situation, [each.hospital for each in draft.candidates.values()]
    for name, left in survey.waiting(situation).items():
        yield from travel_warnings(starting_point(situation, name), hospitals, situation) if left.total else ()
    if not hospitals:
        yield "No hospital is open."
    if not draft.free_at:
        yield "Enter how many ambulances work the scene, and the plan will give times."
    if unknown := survey.untriaged(situation):
        yield f"The usual mix of categories is assumed for {counted(unknown, 'patient')} not yet triaged."
    if silent := sum(draft.candidates[each].reported is None for each in draft.by_hospital):
        yield f"Little room is assumed at {counted(silent, 'hospital')} with no report."


def _what_if(draft: _Draft, now: Outlook) -> Iterator[WhatIf]:
    situation, scene = draft.situation, draft.scene
    if draft.is_timed:
        fleet = [*draft.free_at, *[CALLING_UP_MINUTES] * MORE_AMBULANCES]
        then = _Draft(situation, replace(scene, ambulances=len(fleet)), draft.sites, fleet).outlook()
        change = f"{MORE_AMBULANCES} more ambulances"
        yield WhatIf(**dict(then), change=change, ambulances=MORE_AMBULANCES, text=_difference(now, then))
    for region in () if situation.incident.neighbour else sorted(situation.state.heard):
        theirs = situation.directory.roster(region).hospitals.values()
        if lent := [each for each in theirs if each.id not in draft.candidates and not closure_of(situation, each.id)]:
            sites = [
                replace(site, candidates=[*site.candidates, *(replace(each, alerted=True) for each in more.candidates)])
                for site, more in zip(draft.sites, _sites(lent, situation), strict=True)
            ]
            then = _Draft(situation, scene, sites, draft.free_at).outlook()
            change = f"The hospitals of {situation.directory.region_name(region)}"
            yield WhatIf(**dict(then), change=change, region=region, text=_difference(now, then))


def _difference(now: Outlook, then: Outlook) -> str:
    times = {
        "the scene clears": (now.clear_minutes, then.clear_minutes),
        "reds and yellows reach care": (now.care_minutes, then.care_minutes),
    }
    parts = [
        f"{what} {counted(abs(before - after), 'minute')} {'sooner' if after < before else 'later'}"
        for what, (before, after) in times.items()
        if before is not None and after is not None and before != after
    ]
    if fewer := now.over - then.over:
        parts.append(f"{abs(fewer)} {'fewer' if fewer > 0 else 'more'} are sent past capacity")
    return f"{'; '.join(parts) or 'nothing changes'}.".capitalize()
