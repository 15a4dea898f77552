"""What hospitals are asked: the decontamination grid, and the Green Form."""

from collections.abc import Iterator

from cmed_model.beds import Reports
from cmed_model.ledger import Ledger
from cmed_records.paperwork.forms.source import LIVING, Source
from cmed_records.paperwork.pdf.blocks import Block, Fields, Heading, Row, Sheet, Table, Text
from cmed_schemas.features.bed_polls import BedsReported
from cmed_schemas.features.capacity import CapacityReported
from cmed_schemas.features.mdu import MduActivation, MduHeading, MduRow, MduView
from cmed_schemas.features.region.file import Hospital
from cmed_schemas.triage import Capability

_GRID = {
    "Hospital": 3.2,
    "Survey|I. Notified": 1.3,
    "Survey|II. Can activate, or NEG": 1.4,
    "Action|III. Told to activate": 1.3,
    "Action|IV. Acknowledged": 1.6,
    "Action|V. Deactivated": 1.4,
    "Fire support": 1.1,
}
_QUESTIONS = {
    "Surgery within 30 minutes?": Capability.SURGERY,
    "Inpatient obstetrics?": Capability.OB,
    "Inpatient pediatrics?": Capability.PEDIATRIC,
}
_MEANINGS = (
    "Will die without care at a hospital now, and can be saved.",
    "Seriously hurt, and can wait a short time for transport.",
    "Not in danger, and goes last.",
)
_ON_GREEN = "Copy on green paper, and keep it by the radio. If the radio fails, telephone the center."


def _ordered(heading: MduHeading | None, source: Source) -> Fields:
    if heading is None:
        return Fields(dict.fromkeys(("Date", "Time", "Agency", "Name")))
    when = {"Date": source.day(heading.at), "Time": source.region.clock(heading.at)}
    return Fields({**when, "Agency": heading.agency, "Name": heading.ordered_by})


def mdu(source: Source) -> Iterator[Sheet]:
    region, grid = source.region, source.view(MduView) or MduView()
    rows: list[Row] = [
        (
            *(row.name, row.notified_at, "NEG" if row.unable else row.ready_at, turn.activated_at),
            *(turn.acknowledged_at, turn.deactivated_at, row.supported_at if turn is row else None),
        )
        for row in grid.items
        for turn in list[MduActivation | MduRow]((*row.earlier, row))
    ]
    with_units = (
        each
        for each in source.roll
        if (
            set(each.sectors) & set(region.mdu_sectors) if region.mdu_sectors else Capability.DECON in each.capabilities
        )
    )
    steps = (
        "1. Give the notice and call the roll (I). Call the silent again, then telephone them.\n"
        f"2. After {region.timers.mdu_poll_after / 60:g} minutes, ask each when it can activate (II), and tell "
        f"{region.wording.commander}.\n"
        "3. Tell those chosen to activate (III), and note each answer (IV). In an emergency, all activate at once.\n"
        "4. When ordered, tell them to deactivate, and note each answer (V)."
    )
    numbers = {"CAD incident number": grid.cad_number, "Poll number": grid.poll_number}
    blocks: list[Block] = [
        Fields({"Incident": source.place}),
        Fields(
            {
                **numbers,
                "Emergency activation?": grid.emergency if grid.began else None,
                "Command told at": grid.briefed_at,
            }
        ),
        Heading("Activate"),
        _ordered(grid.began, source),
        Table(_GRID, rows or [(each.name, *[None] * 6) for each in with_units], least=8),
        Heading("Deactivate"),
        _ordered(grid.ended, source),
        Text(steps, quiet=True),
        Table(
            {"Time": 1, "Problem, and what was done": 8},
            [(each.at, each.text) for each in grid.problems],
            "Problems: tell the duty supervisor at once",
            fills=True,
        ),
    ]
    yield Sheet("Mass decontamination unit notification", blocks, "MDU")


def green_form(source: Source) -> Iterator[Sheet]:
    said = source.context.fold(Reports).standing if source.context else {}
    for hospital in source.each_of({*said, *(each.fact.hospital for each in source.all(BedsReported))}):
        yield _local(hospital, source)
        yield _beds(hospital, source)


def _local(hospital: Hospital | None, source: Source) -> Sheet:
    ledger = Ledger(source.context) if source.context else None
    report = ledger.report(hospital.id) if ledger and hospital else None
    has = ledger.capabilities(hospital) if ledger and hospital and report else None
    at = report.event.at if report else None
    earlier = [
        (each.event.at, *(each.fact.counts[color] for color in source.asked), each.fact.note)
        for each in source.all(CapacityReported)
        if hospital and each.fact.hospital == hospital.id
    ]
    blocks: list[Block] = [
        Fields({"Hospital": hospital.name if hospital else None}),
        *source.dated(at),
        Heading("How many patients can the emergency department take now?"),
        Fields({each.title(): report.fact.counts[each] if report else None for each in source.asked}, large=True),
        Fields({question: None if has is None else need in has for question, need in _QUESTIONS.items()}, large=True),
        Table({"Category": 1, "Meaning": 6}, list(zip(LIVING, _MEANINGS, strict=True))),
        Text(
            "Give these when you are called. Call again when they change, when patients arrive by their own means, "
            "or when you find a contaminant. If there may be one, set up decontamination."
        ),
        Table(
            {"Time": 1.5, **{each.title(): 1 for each in source.asked}, "Note": 6}, earlier, "Each report", fills=True
        ),
        Text(_ON_GREEN, quiet=True),
    ]
    return Sheet("Green Form: emergency department capability", blocks, "Side 1")


def _beds(hospital: Hospital | None, source: Source) -> Sheet:
    given = [each for each in source.all(BedsReported) if hospital and each.fact.hospital == hospital.id]
    beds = given[-1].fact.beds if given else {}
    names = {each.id: each.name for each in source.region.bed_categories if each.federal or each.id in beds}
    rows = [(name.capitalize(), beds.get(each)) for each, name in ({each: each for each in beds} | names).items()]
    blocks: list[Block] = [
        Fields({"Hospital": hospital.name if hospital else None}),
        *source.dated(given[-1].event.at if given else None),
        Table(
            {"Category": 3, "Beds": 1},
            rows,
            "Staffed beds that are free",
            least=len(rows) + 2,
            total=("Total", sum(beds.values()) if given else None),
        ),
        Fields({"Note": given[-1].fact.note if given else None}, lines=3),
        Text(
            "Count a bed only if it will have staff, present or on call, 24 hours after the alert. "
            "Critical care includes every kind of intensive care, but no telemetry or step-down beds."
        ),
        Text(_ON_GREEN, quiet=True),
    ]
    return Sheet("Green Form: NDMS bed availability", blocks, "Side 2")
