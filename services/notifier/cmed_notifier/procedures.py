"""Which procedures an incident has under way, and which can be begun. A board shows nothing of the rest."""

from cmed_model.situation import Situation
from cmed_schemas import (
    air,
    assessment,
    base_hospital,
    bed_polls,
    deployments,
    evacuation,
    federal_transport,
    field,
    mdu,
    neighbours,
    net_control,
    organisation,
    proposals,
    resources,
    scenes,
    staging,
    task_forces,
    telling,
    trailers,
    updates,
)
from cmed_schemas.messages import Command, Fact, Query
from cmed_schemas.practice import Procedure

_BEGUN_BY: dict[type[Query], tuple[type[Fact], ...]] = {
    updates.ListUpdates: (updates.UpdateAnnounced,),
    proposals.ListProposals: (proposals.DestinationProposed,),
    base_hospital.ShowBase: (base_hospital.BaseActivated,),
    mdu.ShowMdu: (mdu.MduNotified,),
    evacuation.ShowEvacuation: (evacuation.EvacuationStarted,),
    bed_polls.ShowBeds: (bed_polls.BedsRequested,),
    net_control.ShowNet: (net_control.NetOffered, net_control.DeciderSet, net_control.ClosingAdvanced),
    scenes.ListScenes: (scenes.SceneAdded, scenes.WaitingReported),
    assessment.ShowAssessment: (assessment.IncidentAssessed, assessment.PeriodStarted),
    neighbours.ShowAid: (neighbours.AidFact,),
    resources.ShowResources: (deployments.Requested, deployments.Moved),
    staging.ShowStaging: (staging.UnitCheckedIn,),
    staging.ShowAccountability: (staging.AccountabilityCalled,),
    field.ShowTriage: (field.TeamReported,),
    field.ListTagged: (field.PatientTagged,),
    field.ListDeaths: (field.DeathRecorded,),
    organisation.ListPositions: (organisation.PositionAssigned,),
    air.ShowAir: (air.LandingZonePlaced, air.AirRequested),
    federal_transport.ShowFederalTransport: (federal_transport.FederalTransportRequested,),
}
_OFFERED: dict[Procedure | None, tuple[type[Command], ...]] = {
    None: (
        updates.AnnounceUpdate,
        net_control.RequestCounts,
        net_control.RequestStandby,
        scenes.ReportWaiting,
        scenes.AddScene,
        net_control.RecordClosingStep,
    ),
    Procedure.METHANE: (assessment.ReportMethane, assessment.StartPeriod),
    Procedure.MDU: (mdu.NotifyMdu,),
    Procedure.BASE_HOSPITAL: (base_hospital.ActivateBase,),
    Procedure.NET_CONTROL: (net_control.HandOverNet, net_control.SetDecider, proposals.ProposeDestination),
    Procedure.BEDS: (bed_polls.RequestBeds, federal_transport.RequestFederalTransport),
    Procedure.EVACUATION: (evacuation.StartEvacuation,),
    Procedure.SCENE: (
        organisation.AssignPosition,
        staging.CheckInUnit,
        field.ReportTriage,
        field.TagPatient,
        field.RecordDeath,
        air.PlaceLandingZone,
        air.RequestAirAmbulance,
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
    commands += [trailers.RequestTrailer, trailers.StandByTrailer] * bool(region.resources.trailers)
    commands += [task_forces.RequestTaskForce] * bool(region.resources.task_forces)
    return situation.offers(*commands)
