"""The words of a message. The mode is the first of them, in the title and in the body."""

import re
import textwrap
from dataclasses import dataclass

from cmed_model.situation import Situation
from cmed_notifier.notices.post import Notice
from cmed_schemas.base_hospital import TransportPlanned
from cmed_schemas.corrections import IncidentCancelled, IncidentReclassified, IncidentReopened
from cmed_schemas.incidents import IncidentClosed, SizeUpFact
from cmed_schemas.messages import Mode
from cmed_schemas.net_tests import GAVE_WAY
from cmed_schemas.triage import Tally
from cmed_schemas.words import counted, sentence

FIRST_WORD = {Mode.ACTUAL: "ACTUAL", Mode.DRILL: "DRILL", Mode.TEST: "TEST"}


@dataclass(frozen=True)
class Message:
    first_word: str
    subject: str
    text: str
    link: str
    """With the word that says what it is for."""
    is_urgent: bool = True

    @property
    def title(self) -> str:
        return f"{self.first_word} {self.subject}"

    def parts(self, longest: int) -> list[str]:
        """Each begins with the mode, and the last ends with the whole link."""
        room = longest - len(self.first_word) - 1
        lines = textwrap.wrap(self.text, room, break_on_hyphens=False)
        if len(lines[-1]) + len(self.link) < room:
            lines[-1] += f" {self.link}"
        else:
            lines.append(self.link)
        return [f"{self.first_word} {line}" for line in lines]


def _plain(typed: str) -> str:
    """On one line, and with no @everyone that a chat service would act on."""
    return re.sub(r"@(?=\S)", "@ ", " ".join(typed.split()))


def compose(notice: Notice, situation: Situation, link: str) -> Message:
    incident, fact, hospital = situation.incident, notice.entry.fact, notice.contact.hospital
    size_up, first = incident.size_up, FIRST_WORD[incident.mode]
    what = f"{'potential ' * size_up.potential}{size_up.type} incident at {size_up.location.text}"
    if isinstance(fact, IncidentClosed) and fact.reason == GAVE_WAY:
        news = "The test is cancelled, for an actual incident."
    elif isinstance(fact, IncidentCancelled):
        news = "Canceled: it was a false alarm. Stand down."
    elif isinstance(fact, IncidentReopened | IncidentReclassified):
        news = fact.text  # without the reason, in which somebody may have typed a name
    elif isinstance(fact, IncidentClosed):
        count = f" Your count: {fact.patients.get(hospital, Tally()).in_words('no patients')}." if hospital else ""
        news = f"Closed.{count} Stand down."
    elif hospital and isinstance(fact, TransportPlanned):
        news = f"Expect {fact.counts.get(hospital, Tally()).in_words('no patients')}."
    elif notice.is_alert and isinstance(fact, SizeUpFact):
        news = f"Level {incident.level}, about {counted(size_up.patients, 'patient')}." if size_up.patients else ""
    else:
        news = fact.told(situation.directory.name)
    if incident.closing and incident.closing.seq > notice.entry.seq:  # a retry can come after the closing's message
        news += " It has since been merged with another." if incident.merged_into else " The incident has since closed."
    elif isinstance(fact, IncidentClosed) and incident.is_open:
        news = "It was closed by mistake, and is open again."
    purpose = "Acknowledge" if notice.wants_answer else "See"
    return Message(
        first,
        _plain(what),
        _plain(f"{sentence(what)} {news}"),
        f"{purpose}: {link}",
        not isinstance(fact, IncidentClosed),
    )
