"""Those who are looked for."""

from collections.abc import Mapping

from cmed_model.history import Entry
from cmed_model.people import people
from cmed_model.situation import Decision, Situation
from cmed_schemas.problems import NotFound
from cmed_schemas.reunification import (
    AnswerEnquiry,
    EnquiryAnswered,
    EnquiryOpened,
    EnquiryRow,
    EnquiryState,
    ListMissing,
    MissingView,
    ReportMissing,
)


def _opened(situation: Situation) -> list[Entry[EnquiryOpened]]:
    """A neighbour's are left to it, since their names never leave it."""
    return [entry for entry in situation.all(EnquiryOpened) if not entry.neighbour]


def report(command: ReportMissing, decision: Decision) -> EnquiryOpened:
    enquiry = decision.new_id("enquiry")
    return EnquiryOpened(
        incident=decision.incident.id,
        # A voided number is not used again: a family may have been given it.
        number=sum(isinstance(entry.fact, EnquiryOpened) for entry in decision.history.entries) + 1,
        enquiry=enquiry,
        age=command.age,
        sex=command.sex,
        private=decision.keep_private(enquiry, command.model_dump(include={"name", "description", "asked_by"})),
    )


def answer(command: AnswerEnquiry, decision: Decision) -> EnquiryAnswered:
    opened = next((entry.fact for entry in _opened(decision) if entry.fact.enquiry == command.enquiry), None)
    if opened is None:
        raise NotFound("There is no such enquiry in this incident.")
    return EnquiryAnswered(
        incident=decision.incident.id,
        number=opened.number,
        enquiry=opened.enquiry,
        state=command.state,
        patient=people(decision.history).record(command.patient).id if command.patient else None,
    )


def references(_query: ListMissing, situation: Situation) -> list[str]:
    return [reference for entry in _opened(situation) for reference in entry.fact.private.values()]


def view(_query: ListMissing, situation: Situation, private: Mapping[str, str]) -> MissingView:
    answers = {entry.fact.enquiry: entry.fact for entry in situation.all(EnquiryAnswered)}
    by_record = people(situation.history).by_record

    def row(entry: Entry[EnquiryOpened]) -> EnquiryRow:
        asked, last = entry.fact, answers.get(entry.fact.enquiry)
        person = by_record.get(last.patient or "") if last else None
        # Somebody who was found on a record that has since been voided is looked for again.
        state = last.state if last and (person or not last.patient) else EnquiryState.LOOKING
        texts = {part: private.get(reference) for part, reference in asked.private.items()}
        return EnquiryRow(
            id=asked.enquiry,
            number=asked.number,
            name=texts.get("name"),
            age=asked.age,
            sex=asked.sex,
            description=texts.get("description"),
            asked_by=texts.get("asked_by"),
            asked_at=entry.event.at,
            state=state,
            patient=person.id if person else None,
            alias=person.alias if person else None,
            hospital=person.hospital if person else None,
            hospital_name=situation.directory.name(person.hospital) if person and person.hospital else None,
        )

    rows = map(row, _opened(situation))
    return MissingView(
        items=tuple(sorted(rows, key=lambda each: (each.state is not EnquiryState.LOOKING, each.asked_at)))
    )
