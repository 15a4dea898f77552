"""Those who are looked for."""

from collections.abc import Mapping
from datetime import datetime

from cmed_core.service import answers_with_private, decides
from cmed_model.context import CommandContext, QueryContext
from cmed_model.inquiries import Inquiry, inquiries
from cmed_model.people import people
from cmed_schemas.features.reunification import (
    AnswerEnquiry,
    CorrectEnquiry,
    EnquiryAnswered,
    EnquiryCorrected,
    EnquiryOpened,
    EnquiryRow,
    EnquiryState,
    ListMissing,
    MissingView,
    ReportMissing,
)
from cmed_schemas.problems import NotFound

_PRIVATE = {"name", "description", "asked_by"}


@decides
def report(command: ReportMissing, context: CommandContext) -> EnquiryOpened:
    inquiry = context.new_id("enquiry")
    return EnquiryOpened(
        incident=context.incident.id,
        # A voided number is not used again: a family may have been given it.
        number=sum(isinstance(entry.fact, EnquiryOpened) for entry in context.history.entries) + 1,
        enquiry=inquiry,
        age=command.age,
        sex=command.sex,
        private=context.keep_private(inquiry, command.model_dump(include=_PRIVATE)),
    )


def _named(inquiry: str, context: QueryContext) -> EnquiryOpened:
    for each in inquiries(context.history):
        if each.opened.fact.enquiry == inquiry:
            return each.opened.fact
    raise NotFound("There is no such inquiry in this incident.")


@decides
def correct(command: CorrectEnquiry, context: CommandContext) -> EnquiryCorrected:
    opened = _named(command.enquiry, context)
    return EnquiryCorrected(
        incident=context.incident.id,
        number=opened.number,
        enquiry=opened.enquiry,
        age=command.age,
        sex=command.sex,
        private=context.keep_private(opened.enquiry, command.model_dump(include=_PRIVATE)),
    )


@decides
def answer(command: AnswerEnquiry, context: CommandContext) -> EnquiryAnswered:
    opened = _named(command.enquiry, context)
    return EnquiryAnswered(
        incident=context.incident.id,
        number=opened.number,
        enquiry=opened.enquiry,
        state=command.state,
        patient=people(context.history).record(command.patient).id if command.patient else None,
        checked=command.checked,
    )


def references(_query: ListMissing, context: QueryContext) -> list[str]:
    return [reference for each in inquiries(context.history) for reference in each.references]


@answers_with_private(references)
def view(_query: ListMissing, context: QueryContext, private: Mapping[str, str]) -> MissingView:
    everyone = inquiries(context.history)

    def row(inquiry: Inquiry) -> EnquiryRow:
        asked, person = inquiry.worded.fact, inquiry.person
        texts = {part: private.get(reference) for part, reference in asked.private.items()}
        return EnquiryRow(
            id=asked.enquiry,
            number=asked.number,
            name=texts.get("name"),
            age=asked.age,
            sex=asked.sex,
            description=texts.get("description"),
            asked_by=texts.get("asked_by"),
            asked_at=inquiry.opened.event.at,
            state=inquiry.state(everyone, private),
            patient=person.id if person else None,
            alias=person.alias if person else None,
            hospital=person.hospital if person else None,
            hospital_name=context.directory.name(person.hospital) if person and person.hospital else None,
            patient_name=private.get(inquiry.patients_name or ""),
            identity=person.identity if person else None,
            doubt=inquiry.doubt(everyone, private),
        )

    def urgency(each: EnquiryRow) -> tuple[bool, bool, bool, datetime]:
        return (
            not each.doubt,
            each.state is not EnquiryState.LOOKING,
            each.state is EnquiryState.WITHDRAWN,
            each.asked_at,
        )

    return MissingView(items=tuple(sorted(map(row, everyone), key=urgency)))
