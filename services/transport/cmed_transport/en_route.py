"""What is said about a vehicle on its way: Net Control's relay, and the crew's own brief report."""

from cmed_core.service import decides
from cmed_model.ledger import Ledger
from cmed_model.situation import Decision
from cmed_model.trips import Trips
from cmed_schemas.access import Role
from cmed_schemas.net_control import InboundRelayed, RelayInbound
from cmed_schemas.problems import Forbidden, Refused
from cmed_schemas.trips import Brief, ReportEnRoute, UnitReported


@decides
def relay(command: RelayInbound, decision: Decision) -> InboundRelayed:
    trip = decision.fold(Trips).trip(command.trip)
    if (load := Ledger(decision).load(trip)).is_acknowledged:
        raise Refused(
            f"{decision.directory.name(trip.hospital)} already knows of {trip.load.unit}. Nothing need be relayed."
        )
    return InboundRelayed(incident=decision.incident.id, **load.named(), hospital=trip.hospital)


@decides
def report(command: ReportEnRoute, decision: Decision) -> UnitReported:
    trip = decision.fold(Trips).trip(command.trip)
    if decision.account.role is Role.HOSPITAL and decision.account.hospital != trip.hospital:
        raise Forbidden(
            f"{trip.load.unit} is going to {decision.directory.name(trip.hospital)}, which takes its report."
        )
    private = decision.keep_private(decision.new_id("brief"), command.model_dump(include=set(Brief.model_fields)))
    return UnitReported(
        incident=decision.incident.id, **Ledger(decision).load(trip).named(), hospital=trip.hospital, private=private
    )
