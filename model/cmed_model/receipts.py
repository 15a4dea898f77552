"""A patient whom a hospital has received stays until that hospital or a dispatcher says otherwise."""

from collections.abc import Sequence

from cmed_model.context import CommandContext
from cmed_model.history import Entry
from cmed_model.person import Person
from cmed_model.trips import Trip
from cmed_schemas.access import Account, Role
from cmed_schemas.features.trips.events import TripCorrected, UnitDeparted
from cmed_schemas.messages import Fact
from cmed_schemas.problems import Forbidden
from cmed_schemas.words import listed


def is_out_of_reach(trip: Trip, account: Account) -> bool:
    """Whether the trip has arrived, and this account is neither its hospital's nor a dispatcher's."""
    return trip.arrival is not None and account.role is not Role.DISPATCHER and account.hospital != trip.hospital


def may_void(account: Account, entry: Entry[Fact], trip: Trip | None) -> bool:
    """Or restore. `trip` is the one that the entry is about, if that stands."""
    fact = entry.fact
    if entry.neighbor or (isinstance(fact, UnitDeparted | TripCorrected) and trip and is_out_of_reach(trip, account)):
        return False
    if isinstance(fact, UnitDeparted) and fact.origin:  # a transfer is its hospital's entry, and not the scene's
        return account.role is Role.DISPATCHER or account.hospital == fact.origin
    own = account.role is not Role.HOSPITAL or fact.scope.hospital == account.hospital
    return own and account.role in fact.voided_by


def refuse_to_erase(trip: Trip, leaving: Sequence[Person], context: CommandContext) -> None:
    """For an entry that takes these people off a trip. Whoever may make it is told what goes with them."""
    there = context.directory.name(trip.hospital)
    if leaving and is_out_of_reach(trip, context.account):
        raise Forbidden(
            f"{there} has already received {listed(each.alias for each in leaving)} from {trip.load.unit}. "
            "Ask the dispatcher to put that right."
        )
    if leaving and trip.arrival:
        context.doubt(f"{there} has received {listed(each.alias for each in leaving)}, and will no longer count them.")
    say_what_is_lost([each for each in leaving if len(each.sightings) == 1], context)


def say_what_is_lost(vanishing: Sequence[Person], context: CommandContext) -> None:
    if worked_on := [each.alias for each in vanishing if each.said]:
        context.doubt(f"The name or outcome entered for {listed(worked_on)} will be hidden until this is taken back.")
