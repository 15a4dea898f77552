"""A patient on the way into the log, and on the way out to a reader."""

from collections.abc import Iterator, Mapping

from cmed_model.context import CommandContext
from cmed_model.person import Person
from cmed_schemas.ages import Aged
from cmed_schemas.patients import Casualty, Identity, LoggedPatient, Patient, ShownPatient
from cmed_transport.patients.aliases import unused_aliases

_SPOKEN = set(Casualty.model_fields)
_AGE = set(Aged.model_fields)
_WITHHELD = set(Identity.model_fields)


def logged(
    patient: Patient,
    patient_id: str,
    context: CommandContext,
    before: LoggedPatient | None = None,
    aliases: Iterator[str] | None = None,
) -> LoggedPatient:
    """Each private field has its own reference, so that someone who cannot see a name can still correct the rest."""
    given = context.keep_private(patient_id, patient.model_dump(include=_WITHHELD))
    private = (before.private if before else {}) | given
    alias = before.alias if before else next(aliases or unused_aliases(context))
    return LoggedPatient(**patient.model_dump(include=_SPOKEN), id=patient_id, alias=alias, private=private)


def amended(before: LoggedPatient, given: Patient, context: CommandContext) -> LoggedPatient:
    unsaid = {field for field in _SPOKEN if getattr(given, field) in (None, ())} - (_AGE if given.has_age else set())
    return logged(given, before.id, context, before).model_copy(update={each: getattr(before, each) for each in unsaid})


def shown(patient: LoggedPatient, private: Mapping[str, str]) -> ShownPatient:
    fields = {field: getattr(patient, field) for field in _SPOKEN}
    fields |= {field: private.get(reference) for field, reference in patient.private.items() if field in _WITHHELD}
    return ShownPatient.model_construct(id=patient.id, alias=patient.alias, **fields)  # validated when it was recorded


def as_now_known(person: Person, entered: LoggedPatient) -> LoggedPatient:
    """A patient on a trip or a tag, with the name, age and sex that their record now has."""
    if len(person.sightings) == 1 and not person.said:
        return entered
    known = {field: getattr(person.patient, field) for field in ("sex", *_AGE)}
    private = {part: person.private[part] for part in _WITHHELD & person.private.keys()}
    return entered.model_copy(update=known | {"private": private})
