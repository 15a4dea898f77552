"""What is said about a vehicle on its way: Net Control's relay, and the crew's own brief report."""

from cmed_core.service import decides
from cmed_model.context import CommandContext
from cmed_model.ledger import Ledger
from cmed_model.trips import Trips
from cmed_schemas.access import Role
from cmed_schemas.features.trips.commands import Brief, RelayInbound, ReportEnRoute, UnitReported
from cmed_schemas.features.trips.events import InboundRelayed
from cmed_schemas.problems import Forbidden, Refused


@decides
def relay(command: RelayInbound, context: CommandContext) -> InboundRelayed:
    trip = context.fold(Trips).trip(command.trip)
    if (load := Ledger(context).load(trip)).is_acknowledged:
        raise Refused(
            f"{context.directory.name(trip.hospital)} already knows of {trip.load.unit}. Nothing need be relayed."
        )
    return InboundRelayed(incident=context.incident.id, **load.named(), hospital=trip.hospital)


@decides
def report(command: ReportEnRoute, context: CommandContext) -> UnitReported:
    trip = context.fold(Trips).trip(command.trip)
    if context.account.role is Role.HOSPITAL and context.account.hospital != trip.hospital:
        raise Forbidden(
            f"{trip.load.unit} is going to {context.directory.name(trip.hospital)}, which takes its report."
        )
    private = context.keep_private(context.new_id("brief"), command.model_dump(include=set(Brief.model_fields)))
    return UnitReported(
        incident=context.incident.id, **Ledger(context).load(trip).named(), hospital=trip.hospital, private=private
    )
