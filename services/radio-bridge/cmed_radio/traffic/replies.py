"""What a hospital's "roger" means, which depends on what it was called about."""

from collections.abc import Iterable, Iterator

from cmed_model.answers import RollCall
from cmed_model.history import Entry
from cmed_model.ledger import Ledger
from cmed_model.mdu import Mdu
from cmed_model.situation import Situation
from cmed_model.trips import Trips
from cmed_schemas.capacity import CapacityReported
from cmed_schemas.history import EntryRestored
from cmed_schemas.mdu import AcknowledgeMdu, MduActivated, MduDeactivated, MduEscalated, MduNotified, MduPolled
from cmed_schemas.messages import Alerting, Command, Fact
from cmed_schemas.net_control import CountsReminded, CountsRequested, InboundRelayed
from cmed_schemas.roll_call import AcknowledgeAlert, CallState, HospitalRecalled
from cmed_schemas.trips import AcknowledgeInbound, UnitDeparted, UnitRedirected
from cmed_schemas.updates import AcknowledgeUpdate, UpdateAcknowledged, UpdateAnnounced

MduOrder = MduNotified | MduActivated | MduDeactivated | MduEscalated
Inbound = UnitDeparted | UnitRedirected | InboundRelayed | EntryRestored


def acknowledgement(entry: Entry[Fact], hospital: str, situation: Situation) -> Command | None:
    """The command that the hospital still owes for this event."""
    fact, incident = entry.fact, situation.incident.id
    if isinstance(fact, UpdateAnnounced):
        heard = ((each.fact.update, each.fact.hospital) for each in situation.all(UpdateAcknowledged))
        if hospital in fact.hospitals and (fact.update, hospital) not in heard:
            return AcknowledgeUpdate(incident=incident, update=fact.update, hospital=hospital)
    elif isinstance(fact, MduOrder):
        unit = situation.fold(Mdu).units.get(hospital)
        # The command acknowledges the unit's last order, so an answer to an earlier one must not be sent as it.
        if unit and unit.state is not CallState.ACKNOWLEDGED and unit.orders[unit.step].seq <= entry.seq:
            return AcknowledgeMdu(incident=incident, hospital=hospital)
    elif isinstance(fact, Inbound):
        if fact.trip and _has_yet_to_hear(fact, hospital, situation):
            return AcknowledgeInbound(incident=incident, trip=fact.trip, hospital=hospital)
    elif isinstance(fact, Alerting | HospitalRecalled):
        is_silent = hospital in situation.incident.alerted and hospital not in situation.fold(RollCall).answers
        return AcknowledgeAlert(incident=incident, hospital=hospital) if is_silent else None
    return None


def _has_yet_to_hear(fact: Inbound, hospital: str, situation: Situation) -> bool:
    trip = situation.fold(Trips).by_id.get(fact.trip or "")
    if trip is None:
        return False
    if hospital == fact.hospital:
        return trip.hospital == hospital and not Ledger(situation).load(trip).is_acknowledged
    return (
        isinstance(fact, UnitRedirected) and hospital == fact.previous and trip.diverted_from.get(hospital, 0) is None
    )


def owes_answer(entry: Entry[Fact], hospital: str, situation: Situation) -> bool:
    """An acknowledgement, or the figures that were asked for."""
    if isinstance(entry.fact, CountsRequested | CountsReminded):
        reports = situation.all(CapacityReported)
        return not any(each.seq > entry.seq and each.fact.hospital == hospital for each in reports)
    if isinstance(entry.fact, MduPolled):
        unit = situation.fold(Mdu).units.get(hospital)
        return unit is not None and unit.report is None
    return acknowledgement(entry, hospital, situation) is not None


def acknowledgements(lines: Iterable[str], hospital: str, situation: Situation) -> Iterator[Command]:
    for entry in filter(None, map(situation.history.find, lines)):
        if command := acknowledgement(entry, hospital, situation):
            yield command
