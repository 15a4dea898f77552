"""The words of a message. The mode is the first of them, in the title and in the body."""

from cmed_model.situation import Situation
from cmed_notifier.notices.post import Notice
from cmed_schemas.base_hospital import TransportPlanned
from cmed_schemas.incidents import IncidentClosed, SizeUpFact
from cmed_schemas.messages import Mode
from cmed_schemas.triage import Tally
from cmed_schemas.words import counted, sentence

FIRST_WORD = {Mode.ACTUAL: "ACTUAL", Mode.DRILL: "DRILL", Mode.TEST: "TEST"}


def compose(notice: Notice, situation: Situation, link: str) -> tuple[str, str]:
    """The title and the body."""
    incident, fact, hospital = situation.incident, notice.entry.fact, notice.contact.hospital
    size_up, first = incident.size_up, FIRST_WORD[incident.mode]
    what = f"{'potential ' * size_up.potential}{size_up.type} incident at {size_up.location.text}"
    if isinstance(fact, IncidentClosed):
        count = f" Your count: {fact.patients.get(hospital, Tally()).in_words('no patients')}." if hospital else ""
        news = f"Closed.{count} Stand down."
    elif hospital and isinstance(fact, TransportPlanned):
        news = f"Expect {fact.counts.get(hospital, Tally()).in_words('no patients')}."
    elif notice.is_alert and isinstance(fact, SizeUpFact):
        news = f"Level {incident.level}, about {counted(size_up.patients, 'patient')}." if size_up.patients else ""
    else:
        news = fact.told(situation.directory.name)
    opening = f"{first} {sentence(what)} {news}".strip()
    return f"{first} {what}", f"{opening}\n{'Acknowledge' if notice.wants_answer else 'See'}: {link}"
