"""From a command to its event, with no I/O and no clock."""

import hmac
import json
import uuid
from dataclasses import dataclass
from datetime import datetime, timedelta

from cmed_core.service import Rule
from cmed_model import keys
from cmed_model.incident import Incident
from cmed_model.situation import Decision
from cmed_model.state import State
from cmed_schemas.access import SYSTEM, Account
from cmed_schemas.corrections import IncidentReclassified, IncidentReopened
from cmed_schemas.incidents import IncidentDeclared
from cmed_schemas.messages import Command, Event, Fact, Mode
from cmed_schemas.problems import Doubted, Invalid

TICK = timedelta(microseconds=1)


@dataclass(frozen=True)
class Order:
    """A command, as one account sent it."""

    command: Command
    account: Account
    idempotency_key: str
    body_hash: str
    strict: bool = False

    @classmethod
    def of(
        cls, command: Command, account: Account, idempotency_key: str, secret: bytes, *, strict: bool = False
    ) -> "Order":
        # Keyed, because a plain hash would let a reader of the log test guesses at a patient's name.
        body = json.dumps(
            [command.request_name, command.model_dump(mode="json", exclude_defaults=True)], sort_keys=True
        )
        return cls(command, account, idempotency_key, hmac.digest(secret, body.encode(), "sha256")[:16].hex(), strict)

    def decision(self, state: State, now: datetime) -> Decision:
        return Decision(
            state,
            now,
            state.meant_by(self.command),
            self.account,
            at=min(self.command.at or now, now),
            idempotency_key=self.idempotency_key,
            body_hash=self.body_hash,
            strict=self.strict,
        )

    def first_answer(self, state: State, key: str) -> Event | None:
        """The event that this order already made, if it is a repeat."""
        for under in (key, self.command.about or key):
            if entry := state.history(under).answer_to(self.account.name, self.idempotency_key):
                if entry.event.bodyhash != self.body_hash:
                    raise Invalid.field("Idempotency-Key", "was already used with another body. Use a new key.")
                return entry.event
        return None


def moment(state: State, key: str, clock: datetime) -> datetime:
    """The clock's time, but after the key's last event: centres' clocks differ, and beds are counted by time."""
    entries = state.history(key).entries
    return max(clock, entries[-1].event.time + TICK) if entries else clock


def decide(rule: Rule, order: Order, decision: Decision) -> tuple[Event, bool]:
    """The command's event, and whether it is new."""
    outcome = rule.decide(order.command, decision)
    if isinstance(outcome, Event):
        return outcome, False
    if decision.strict and decision.doubts:
        raise Doubted(" ".join(dict.fromkeys(decision.doubts)))
    return envelop(outcome, decision.state, decision.now, decision), True


def envelop(fact: Fact, state: State, now: datetime, decision: Decision | None = None) -> Event:
    about: str | None = getattr(fact, "incident", None)
    incident = state.history(about or "").fold(Incident)
    standing = incident.mode if incident.exists else Mode.ACTUAL
    return Event(
        id=str(uuid.uuid4()),
        source=f"/regions/{state.region}",
        type=fact.event_type,
        subject=about or getattr(fact, "hospital", state.region),
        time=now,
        mode=fact.mode if isinstance(fact, IncidentDeclared | IncidentReclassified) else standing,
        actor=(decision.account if decision else SYSTEM).name,
        at=decision.at if decision else now,
        late=incident.closing is not None and not isinstance(fact, IncidentReopened),
        idempotencykey=decision.idempotency_key if decision else None,
        bodyhash=decision.body_hash if decision else None,
        data=fact,
    )


def checked(key: str) -> str:
    if not keys.is_safe(key):
        raise ValueError("a rule gave a key that cannot stand in a subject")
    return key
