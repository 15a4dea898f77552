"""Bed polls and evacuations."""

from collections.abc import Iterator

from cmed_radio.script.net import Net, words
from cmed_schemas.bed_polls import BedPollsStopped, BedsReminded, BedsReported, BedsRequested
from cmed_schemas.evacuation import EvacuationStarted, Haste
from cmed_schemas.federal_transport import FederalTransportForwarded
from cmed_schemas.words import counted, listed


@words.register
def _(fact: BedsRequested, net: Net) -> Iterator[str]:
    if net.has_the_scene:
        names = {each.id: each.name for each in net.region.bed_categories}
        yield f"All hospitals, this is {net.centre} with a bed count."
        wanted = listed(names.get(each, each) for each in fact.categories)
        yield f"Count your staffed, free beds in these categories only: {wanted}."
        yield f"Report within {counted(max(1, fact.within_minutes), 'minute')}."
        if fact.every_hours and fact.until:
            yield f"You will be asked every {counted(fact.every_hours, 'hour')}, until further notice."
        if fact.alerted:
            yield "Answer when you hear your name."
            yield from net.roll(fact.alerted)


@words.register
def _(fact: BedsReminded, net: Net) -> Iterator[str]:
    yield from net.to(fact.hospital, "your bed count is due. Please report it now.")


@words.register
def _(fact: BedsReported, net: Net) -> Iterator[str]:
    if fact.last and net.has_the_scene:
        yield "All hospitals, every bed count is in. Stand by."


@words.register
def _(_fact: BedPollsStopped, net: Net) -> Iterator[str]:
    if net.has_the_scene:
        yield "All hospitals, no more bed counts are needed."


@words.register
def _(fact: FederalTransportForwarded, net: Net) -> Iterator[str]:
    patients, coordinator = counted(sum(fact.totals.values()), "patient"), net.region.wording.federal_coordinator
    yield f"All hospitals, {coordinator} has been asked for federal transport for {patients}. Report any change."


@words.register
def _(fact: EvacuationStarted, _net: Net) -> Iterator[str]:
    way = "to your emergency department" if fact.urgency is Haste.URGENT else "as stable transfers, through admitting"
    yield f"All hospitals, {fact.facility} is being evacuated. Send nobody there. Its patients will come {way}."
