"""Commands and queries on NATS: how one is addressed, sent and answered."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any, NamedTuple

from pydantic_core import to_json

from cmed_core.bus import Bus
from cmed_core.tasks import patiently
from cmed_schemas.access import Account
from cmed_schemas.base import Model
from cmed_schemas.messages import Command, Request
from cmed_schemas.problems import Declined, Problem

DECLINED = "Cmed-Declined"
SHOWN = "Cmed-Shown"
"""So many bytes at the start of a reply are the references of the private texts that the rest holds."""


class Reply(NamedTuple):
    body: bytes
    shown: Sequence[str]


class Envelope(Model):
    account: Account
    body: dict[str, Any]
    idempotency_key: str = ""
    strict: bool = False
    """Somebody is at a screen, and can be asked about what looks mistaken."""
    seq: int | None = None
    """The sequence that a query's answer must reflect."""
    stale_since: datetime | None = None
    """Set when the asker already found the log out of reach."""


@dataclass(frozen=True)
class Requests:
    """Subjects carry the center's id, because a queue group across centers would feed a frozen one."""

    bus: Bus
    region: str
    center: str

    def subject(self, kind: type[Request]) -> str:
        sort = "command" if issubclass(kind, Command) else "query"
        return f"cmed.{self.region}.{self.center}.{sort}.{kind.request_name}"

    def whereabouts(self, kind: type[Request]) -> str:
        """Where a gateway asks which process will keep a view current."""
        return f"cmed.{self.region}.{self.center}.watch.{kind.request_name}"

    async def command(self, command: Command, account: Account, idempotency_key: str, *, strict: bool = False) -> bytes:
        """The event, as JSON. A lost answer is asked for again with the same key."""
        return await patiently(lambda: self.send(command, account, idempotency_key=idempotency_key, strict=strict))

    async def send(self, request: Request, account: Account, **envelope: Any) -> bytes:
        return (await self.ask(request, account, **envelope)).body

    async def ask(self, request: Request, account: Account, **envelope: Any) -> Reply:
        body = request.model_dump(mode="json", exclude_unset=True)
        payload, headers = await self.bus.pack(to_json({"account": account, "body": body, **envelope}))
        patience = request.seconds_allowed + 0.5
        reply = await self.bus.request(self.subject(type(request)), payload, patience, headers or None)
        answer = await self.bus.unpack(reply)
        if reply.headers and DECLINED in reply.headers:
            raise Declined.of(Problem.model_validate_json(answer))
        start = int((reply.headers or {}).get(SHOWN, 0))
        return Reply(answer[start:], answer[:start].decode().split())
