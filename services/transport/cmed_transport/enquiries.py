"""Those who are looked for."""

from collections.abc import Mapping
from datetime import datetime

from cmed_core.service import answers_with_private, decides
from cmed_model.enquiries import Enquiry, enquiries
from cmed_model.people import people
from cmed_model.situation import Decision, Situation
from cmed_schemas.problems import NotFound
from cmed_schemas.reunification import (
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

_PRIVATE = {"name", "description", "asked_by"}


@decides
def report(command: ReportMissing, decision: Decision) -> EnquiryOpened:
    enquiry = decision.new_id("enquiry")
    return EnquiryOpened(
        incident=decision.incident.id,
        # A voided number is not used again: a family may have been given it.
        number=sum(isinstance(entry.fact, EnquiryOpened) for entry in decision.history.entries) + 1,
        enquiry=enquiry,
        age=command.age,
        sex=command.sex,
        private=decision.keep_private(enquiry, command.model_dump(include=_PRIVATE)),
    )


def _named(enquiry: str, situation: Situation) -> EnquiryOpened:
    for each in enquiries(situation.history):
        if each.opened.fact.enquiry == enquiry:
            return each.opened.fact
    raise NotFound("There is no such enquiry in this incident.")


@decides
def correct(command: CorrectEnquiry, decision: Decision) -> EnquiryCorrected:
    opened = _named(command.enquiry, decision)
    return EnquiryCorrected(
        incident=decision.incident.id,
        number=opened.number,
        enquiry=opened.enquiry,
        age=command.age,
        sex=command.sex,
        private=decision.keep_private(opened.enquiry, command.model_dump(include=_PRIVATE)),
    )


@decides
def answer(command: AnswerEnquiry, decision: Decision) -> EnquiryAnswered:
    opened = _named(command.enquiry, decision)
    return EnquiryAnswered(
        incident=decision.incident.id,
        number=opened.number,
        enquiry=opened.enquiry,
        state=command.state,
        patient=people(decision.history).record(command.patient).id if command.patient else None,
        checked=command.checked,
    )


def references(_query: ListMissing, situation: Situation) -> list[str]:
    return [reference for each in enquiries(situation.history) for reference in each.references]


@answers_with_private(references)
def view(_query: ListMissing, situation: Situation, private: Mapping[str, str]) -> MissingView:
    everyone = enquiries(situation.history)

    def row(enquiry: Enquiry) -> EnquiryRow:
        asked, person = enquiry.worded.fact, enquiry.person
        texts = {part: private.get(reference) for part, reference in asked.private.items()}
        return EnquiryRow(
            id=asked.enquiry,
            number=asked.number,
            name=texts.get("name"),
            age=asked.age,
            sex=asked.sex,
            description=texts.get("description"),
            asked_by=texts.get("asked_by"),
            asked_at=enquiry.opened.event.at,
            state=enquiry.state(everyone, private),
            patient=person.id if person else None,
            alias=person.alias if person else None,
            hospital=person.hospital if person else None,
            hospital_name=situation.directory.name(person.hospital) if person and person.hospital else None,
            patient_name=private.get(enquiry.patients_name or ""),
            identity=person.identity if person else None,
            doubt=enquiry.doubt(everyone, private),
        )

    def urgency(each: EnquiryRow) -> tuple[bool, bool, bool, datetime]:
        return (
            not each.doubt,
            each.state is not EnquiryState.LOOKING,
            each.state is EnquiryState.WITHDRAWN,
            each.asked_at,
        )

    return MissingView(items=tuple(sorted(map(row, everyone), key=urgency)))
