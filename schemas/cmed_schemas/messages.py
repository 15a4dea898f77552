"""What a command, an event and a query are, and the catalogue of each.

Each is defined once, with the roles that may use or see it. Routes, the API documents and the console's types follow.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime
from typing import Any, ClassVar, Literal, NamedTuple, TypeVar

from pydantic import AwareDatetime, ConfigDict, Field, SerializeAsAny, ValidationInfo, field_validator

from cmed_schemas.access import ANYONE, READERS, Account, Role, Roles
from cmed_schemas.base import IncidentId, LoggedHospital, Model, Moment, Word
from cmed_schemas.problems import Forbidden
from cmed_schemas.words import listed

API = "/api/v1"
SERVICE_SECONDS = 3.0

Names = Callable[[str], str]
"""Gives a hospital's name for its id."""


class Mode(Word):
    """In what earnest."""

    ACTUAL = "actual"
    DRILL = "drill"
    TEST = "test"


class Scope(NamedTuple):
    """What an event or a request is about. Who may see or send it follows from this."""

    incident: str | None = None
    hospital: str | None = None


class Scoped(Model):
    @property
    def scope(self) -> Scope:
        return Scope()

    @classmethod
    def check_scope(cls, *parts: str) -> None:
        """A field that the scope left out would be open to every link, or to every hospital."""
        given = {part: part for part in parts if part in cls.model_fields}
        scope = cls.model_construct(None, **given).scope._asdict()
        if missing := [part for part in given if scope[part] != part]:
            raise TypeError(f"{cls.__name__} has the field {missing[0]}, so its scope must give that")


class Fact(Scoped):
    """The `data` of an event."""

    event_type: ClassVar[str]
    audience: ClassVar[Roles]
    voided_by: ClassVar[Roles]
    bookkeeping: ClassVar[bool] = False
    """It is kept for programs and reviews, and left out of what people read as it happens."""

    opens_record: ClassVar[bool] = False
    """Nothing comes before it under its key."""
    revives_record: ClassVar[bool] = False
    """Its incident counts again, so every process loads that, and all that it needs, before folding this."""
    purges_record: ClassVar[bool] = False
    """Its record's private texts are deleted before it is appended."""
    changes_rights: ClassVar[bool] = False
    """An account or a link may see more or less after it, so open screens are checked again."""

    def told(self, name: Names) -> str:
        """One sentence for a timeline."""
        raise NotImplementedError

    @property
    def districts(self) -> tuple[str, ...]:
        """The fire districts whose control points it concerns."""
        return ()

    @property
    def summons(self) -> tuple[str, ...]:
        """The contacts that are told of it, whatever they usually hear."""
        return ()

    @property
    def addressees(self) -> tuple[str, ...] | None:
        """The hospitals that it is meant for, or None if it is for all."""
        one = [each for each in (self.scope.hospital, getattr(self, "previous", None)) if each]
        return getattr(self, "hospitals", None) or tuple(one) or None


class IncidentFact(Fact):
    incident: str

    @property
    def scope(self) -> Scope:
        return Scope(self.incident)


class Afterthought(IncidentFact):
    """Said about an incident, perhaps days later, and no part of what happened in it."""


class Alerting(IncidentFact):
    alerted: tuple[LoggedHospital, ...] = ()
    """The hospitals that this event adds to the roll, in its order."""


class Event(Model):
    """A CloudEvents 1.0 event, as the log keeps it."""

    specversion: Literal["1.0"] = "1.0"
    id: str
    source: str
    """`/regions/ID`: the region whose log it was written to."""
    type: str
    subject: str
    """The incident's id, else the hospital's, else the region's."""
    time: AwareDatetime
    """When it was recorded."""
    datacontenttype: Literal["application/json"] = "application/json"
    mode: Mode
    actor: str
    at: AwareDatetime
    """When it really happened."""
    late: bool = False
    """It was recorded after its incident had closed."""
    idempotencykey: str | None = None
    bodyhash: str | None = None
    """A keyed hash of the command, by which a repeat is told from another use of the same key."""
    data: SerializeAsAny[Fact]

    @field_validator("data", mode="before")
    @classmethod
    def _read_as_its_type(cls, data: Any, info: ValidationInfo) -> Any:
        if isinstance(data, Fact):
            return data
        if (kind := EVENTS.get(info.data.get("type", ""))) is None:
            raise ValueError("is of an unknown type")
        return kind.model_validate(data, context=info.context)

    def is_for(self, account: Account) -> bool:
        incident = self.data.scope.incident
        if account.district and (incident or self.data.districts) and account.district not in self.data.districts:
            return False
        return account.role in self.data.audience and (incident is None or account.reaches(incident))


class Request(Scoped):
    """A command, a query or an action."""

    request_name: ClassVar[str]
    roles: ClassVar[Roles]
    seconds_allowed: ClassVar[float] = SERVICE_SECONDS
    """How long its service may take."""
    follows_merges: ClassVar[bool] = False
    """Sent to an incident that was merged into another, it is about that other."""

    @property
    def about(self) -> str | None:
        """The incident concerned, if there is one."""
        return self.scope.incident

    @property
    def record(self) -> str | None:
        """The key of the log that must be in memory for it to be answered."""
        return self.about

    @classmethod
    def admit(cls, account: Account) -> None:
        if account.role not in cls.roles:
            allowed = listed(sorted(cls.roles), "or")
            raise Forbidden(f"{cls.request_name} is for the role {allowed}, and {account.name} is {account.role}.")


class Command(Request):
    """Asks for one event to be recorded."""

    yields: ClassVar[type[Fact]]
    follows_merges = True

    at: Moment | None = None
    """When it really happened. The future counts as now."""

    def authorise(self, account: Account) -> None:
        if not account.reaches(self.about):
            raise Forbidden("This link is for one incident only. Sign in to do anything else.")


class IncidentCommand(Command):
    incident: IncidentId

    @property
    def scope(self) -> Scope:
        return Scope(self.incident)


class ForOwnHospital(Command):
    """A command that a hospital sends for itself, and a dispatcher on its behalf."""

    def authorise(self, account: Account) -> None:
        super().authorise(account)
        if account.role is Role.HOSPITAL and account.hospital != self.scope.hospital:
            raise Forbidden(f"{account.name} acts for {account.hospital} only. Ask the dispatcher to enter it.")


class View(Model):
    """The answer to a query."""

    stale_since: datetime | None = None
    """Set when the log could not be reached: the answer is what this centre knew at that time."""


class File(View):
    """An answer that the gateway serves as a download, and not as JSON."""

    model_config = ConfigDict(ser_json_bytes="base64", val_json_bytes="base64")

    name: str
    content_type: str
    content: bytes = Field(repr=False)


@dataclass(frozen=True)
class Route:
    method: str
    path: str
    answer: type[Model]
    public: bool

    @property
    def path_fields(self) -> list[str]:
        return re.findall(r"{(\w+)}", self.path)


class Routed(Request):
    """A request with a route of its own."""

    route: ClassVar[Route]

    def authorise(self, account: Account) -> None:
        if self.about is not None and not account.reaches(self.about):
            raise Forbidden("This link is for another incident. Sign in to see this one.")


class Action(Routed):
    """Changes something that is not in the log, such as an account or the inbox."""


class Query(Routed):
    """Asks for a view, and changes nothing."""

    shows_private: ClassVar[bool] = False
    """Its answer may hold names, so a look is logged for each account that shares one."""
    alike: ClassVar[bool] = False
    """Its answer is the same for everyone who may ask, so one is made for them all."""
    outside_the_log: ClassVar[bool] = False
    """Its answer can change with no event, so it is made afresh for each who fetches it."""
    asked_once: ClassVar[bool] = False
    """Its answer is to something just typed or tapped, and is not kept current."""
    rest_seconds: ClassVar[float] = 0
    """The least time between two pushes of it, for one that is dear to make and slow to matter."""

    @property
    def is_pushed(self) -> bool:
        return not (self.asked_once or self.moment or self.route.answer is File)

    @property
    def moment(self) -> datetime | None:
        """The past moment that it asks about, if any."""
        return None

    def audience(self, account: Account) -> Account:
        """As much of the account as the answer may depend on. All who have the same share one answer."""
        return ANYONE if self.alike else account.model_copy(update={"name": ""})


class Upload(Action):
    """A POST whose body is a file as it is. Its other fields go in the query string."""

    model_config = ConfigDict(ser_json_bytes="base64", val_json_bytes="base64")

    media_type: ClassVar[str] = "application/octet-stream"
    most_mebibytes: ClassVar[int] = 1

    content: bytes = Field(repr=False)


class IncidentQuery(Query):
    incident: IncidentId
    as_of: Moment | None = None
    """Answer from what had been recorded by this moment."""

    @property
    def scope(self) -> Scope:
        return Scope(self.incident)

    @property
    def moment(self) -> datetime | None:
        return self.as_of


EVENTS: dict[str, type[Fact]] = {}
COMMANDS: dict[str, type[Command]] = {}
ROUTES: dict[str, type[Routed]] = {}
"""The queries and the actions."""
QUERIES = ROUTES
"""The name that it was first published under."""

F = TypeVar("F", bound=type[Fact])
C = TypeVar("C", bound=type[Command])
Q = TypeVar("Q", bound=type[Routed])


def event(event_type: str, *, seen_by: Roles = READERS, voided_by: Roles = frozenset()) -> Callable[[F], F]:
    """Add an event to the catalogue. Its type is two words, because it is also a subject on NATS."""
    if event_type.count(".") != 1:
        raise ValueError(f"{event_type} should be two words joined by a dot")

    def register(kind: F) -> F:
        kind.check_scope("incident", "hospital")
        kind.event_type, kind.audience, kind.voided_by = event_type, seen_by, voided_by
        EVENTS[event_type] = kind
        return kind

    return register


def command(name: str, *, by: Roles, yields: type[Fact]) -> Callable[[C], C]:
    """Add a command to the catalogue."""

    def register(kind: C) -> C:
        kind.check_scope("incident", *["hospital"] * issubclass(kind, ForOwnHospital))
        kind.request_name, kind.roles, kind.yields = name, by, yields
        COMMANDS[name] = kind
        return kind

    return register


def query(name: str, route: str, *, answer: type[Model], by: Roles | None = READERS) -> Callable[[Q], Q]:
    """Add a query to the catalogue. `route` is a method and a path under /api/v1; `by=None` needs no token."""
    method, path = route.split()

    def register(kind: Q) -> Q:
        kind.check_scope("incident")
        kind.request_name, kind.roles = name, by or frozenset()
        kind.route = Route(method, path, answer, public=by is None)
        ROUTES[name] = kind
        return kind

    return register


action = query
"""Add an action to the catalogue, in the same way."""
