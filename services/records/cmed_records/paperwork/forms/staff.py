"""A person's own papers: the job sheets, the activity log and the evaluation."""

from collections.abc import Iterator
from zoneinfo import ZoneInfo

from cmed_model.struck import is_struck
from cmed_model.timeline import story
from cmed_records.paperwork import evaluations
from cmed_records.paperwork.forms.scene import jobs
from cmed_records.paperwork.forms.source import Source, joined
from cmed_records.paperwork.pdf.blocks import Block, Fields, Row, Sheet, Table, Text
from cmed_schemas.access import Role
from cmed_schemas.features.paperwork.evaluations import BEST, Evaluation


def job_sheets(source: Source) -> Iterator[Sheet]:
    """Every one when blank, and otherwise those that somebody held or ticked."""
    listed = [row for row in jobs(source) if row.position.checklist]
    for row in [each for each in listed if each.holders or any(task.at for task in each.tasks)] or listed:
        position, done = row.position, {each.id: each.at for each in row.tasks}
        holders = [
            (each.person, each.agency or source.name(each.hospital), each.since, each.until) for each in row.holders
        ]
        tasks = [(number, text, done.get(task)) for number, (task, text) in enumerate(position.checklist.items(), 1)]
        blocks: list[Block] = [
            *source.heading({"Worksheets": joined(*map(str.upper, position.worksheets)) or "None"}),
            Table({"Held by": 3, "Agency": 3, "From": 1, "Until": 1}, holders, least=2),
            Table({"No.": 0.6, "Task": 8, "Done at": 1.3}, tasks, "Checklist", least=1),
            Table({"Time": 1, "Note": 8}, title="Notes", fills=True),
        ]
        yield Sheet(position.name, blocks, "Job sheet")


def activities(source: Source, hospital: str | None = None) -> list[Row]:
    """By when each really happened, so that what was entered from paper falls into its place."""
    if not (context := source.context):
        return []
    rows: list[Row] = []
    zone = ZoneInfo(source.region.timezone)
    for entry in sorted(story(context), key=lambda each: each.order):
        event, concerned = entry.event, entry.fact.addressees
        if hospital is None or concerned is None or hospital in concerned:
            voided = "(Voided) " * (is_struck(entry, context))
            local = event.at.astimezone(zone)
            when = (
                f"{local:%H:%M:%S}" if local.date() == source.day(source.began) else f"{local:%H:%M:%S %b} {local.day}"
            )
            rows.append((when, voided + entry.fact.describe(context.directory.name), event.actor))
    return rows


def activity_log(source: Source) -> Iterator[Sheet]:
    account = source.context.account if source.context else None
    hospital = source.hospital or (account.hospital if account and account.role is Role.HOSPITAL else None)
    assigned = [
        (each.person, row.position.name, each.agency or source.name(each.hospital))
        for row in jobs(source)
        for each in row.holders
        if hospital in (None, each.hospital)
    ]
    blocks: list[Block] = [
        Fields({"1. Incident name": source.place}),
        Fields(
            {"2. Operational period: date": source.day(source.began), "From": source.began}
            | {"To": source.ended or (source.now if account else None)}
        ),
        Fields(
            {"3. Name": account.name if account else None, "4. ICS position": None}
            | {"5. Home agency and unit": (source.name(hospital) or source.region.name) if account else None}
        ),
        Table({"Name": 1, "ICS position": 1, "Home agency and unit": 1}, assigned, "6. Resources assigned", least=4),
        Table(
            {"Time": 1.2, "Notable activities": 9, "By": 2}, activities(source, hospital), "7. Activity log", fills=True
        ),
        Fields({"8. Prepared by": None, "Position or title": None, "Signature": None, "Date and time": None}),
    ]
    yield Sheet("Activity log", blocks, "ICS 214")


def evaluation(source: Source) -> Iterator[Sheet]:
    given: list[Evaluation | None] = [*evaluations.standing(source.context).items] if source.context else []
    for one in given or [None]:
        blocks: list[Block] = [
            *source.heading(),
            Fields(
                {
                    "From": (source.name(one.hospital) or one.by) if one else None,
                    "Your part in it": one.position if one else None,
                }
            ),
            Fields({f"How did it go, from 1 (badly) to {BEST} (very well)?": one.rating if one else None}, large=True),
            Fields({"What went well?": one.went_well if one else None}, lines=16),
            Fields({"What should be done differently?": one.to_improve if one else None}, lines=16),
            Text("Name no patient.", quiet=True),
        ]
        yield Sheet("Participant's evaluation", blocks)
