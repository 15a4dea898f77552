"""Which procedures an incident has under way, and which can be begun. A board shows nothing of the rest."""

from cmed_model.situation import Situation
from cmed_schemas import (
    assessment,
    base_hospital,
    bed_polls,
    evacuation,
    field,
    mdu,
    neighbours,
    net_control,
    organisation,
    resources,
    staging,
    telling,
    updates,
)
from cmed_schemas.messages import Command, Fact, Query
from cmed_schemas.practice import Procedure

_BEGUN_BY: dict[type[Query], tuple[type[Fact], ...]] = {
    updates.ListUpdates: (updates.UpdateAnnounced,),
    net_control.ListProposals: (net_control.DestinationProposed,),
    base_hospital.ShowBase: (base_hospital.BaseActivated,),
    mdu.ShowMdu: (mdu.MduNotified,),
    evacuation.ShowEvacuation: (evacuation.EvacuationStarted,),
    bed_polls.ShowBeds: (bed_polls.BedsRequested,),
    net_control.ShowNet: (net_control.NetOffered, net_control.DeciderSet, net_control.ClosingAdvanced),
    net_control.ListScenes: (net_control.SceneAdded, net_control.WaitingReported),
    assessment.ShowAssessment: (assessment.IncidentAssessed, assessment.PeriodStarted),
    neighbours.ShowAid: (neighbours.AidFact,),
    resources.ShowResources: (resources.Requested, resources.Moved),
    staging.ShowStaging: (staging.UnitCheckedIn,),
    staging.ShowAccountability: (staging.AccountabilityCalled,),
    field.ShowTriage: (field.TeamReported,),
    field.ListTagged: (field.PatientTagged,),
    field.ListDeaths: (field.DeathRecorded,),
    organisation.ListPositions: (organisation.PositionAssigned,),
    organisation.ShowAir: (organisation.LandingZonePlaced,),
}
_OFFERED: dict[Procedure | None, tuple[type[Command], ...]] = {
    None: (
        updates.AnnounceUpdate,
        net_control.RequestCounts,
        net_control.RequestStandby,
        net_control.ReportWaiting,
        net_control.AddScene,
        net_control.RecordClosingStep,
    ),
    Procedure.METHANE: (assessment.ReportMethane, assessment.StartPeriod),
    Procedure.MDU: (mdu.NotifyMdu,),
    Procedure.BASE_HOSPITAL: (base_hospital.ActivateBase,),
    Procedure.NET_CONTROL: (net_control.HandOverNet, net_control.SetDecider, net_control.ProposeDestination),
    Procedure.BEDS: (bed_polls.RequestBeds,),
    Procedure.EVACUATION: (evacuation.StartEvacuation,),
    Procedure.SCENE: (
        organisation.AssignPosition,
        staging.CheckInUnit,
        field.ReportTriage,
        field.TagPatient,
        field.RecordDeath,
        organisation.PlaceLandingZone,
    ),
}
_ONCE: dict[type[Command], type[Fact]] = {
    mdu.NotifyMdu: mdu.MduNotified,
    base_hospital.ActivateBase: base_hospital.BaseActivated,
}


def views(situation: Situation) -> tuple[str, ...]:
    begun = [view for view, facts in _BEGUN_BY.items() if any(map(situation.last, facts))]
    region = situation.region
    begun += [telling.ListDuties] * bool(region.duties) + [telling.ListNotices] * bool(region.contacts)
    return tuple(view.request_name for view in begun)


def offers(situation: Situation) -> tuple[str, ...]:
    region, done = situation.region, {command for command, fact in _ONCE.items() if situation.last(fact)}
    own = situation.directory.find(situation.account.hospital or "")
    if own and not own.base:
        done.add(base_hospital.ActivateBase)
    if situation.incident.neighbour:
        return situation.offers(neighbours.AcceptAid, neighbours.DeclineAid, net_control.RequestCounts)
    commands = [each for procedure in (*region.procedures, None) for each in _OFFERED[procedure] if each not in done]
    commands += [telling.RequestSupport] * bool(region.duties) + [neighbours.RequestAid] * bool(situation.state.heard)
    commands += [resources.RequestTrailer, resources.StandByTrailer] * bool(region.resources.trailers)
    commands += [resources.RequestTaskForce] * bool(region.resources.task_forces)
    return situation.offers(*commands)
