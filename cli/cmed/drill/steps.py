"""The kinds of step in a drill file. Each is known by its verb: send, evacuate, wait, totals, expect or say."""

from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, StringConstraints, model_validator

from cmed.drill.references import ADVICE
from cmed.drill.times import DrillTime
from cmed.shapes import is_view
from cmed_schemas.base import CommaList, Count, Label, Lowered, Model, OptionalLabel, OptionalText
from cmed_schemas.messages import COMMANDS, ROUTES
from cmed_schemas.patients import MOST_IN_A_LOAD
from cmed_schemas.reading import FaultAt
from cmed_schemas.triage import Capability, Category, Tally
from cmed_schemas.words import listed, suggestion

EVERY_HOSPITAL = "hospitals"

Fields = dict[str, Any]
Name = Annotated[str, StringConstraints(pattern=r"^[a-z][a-z0-9_-]{0,39}$"), Lowered]
Actors = Annotated[tuple[Label, ...], CommaList]


def _a_command(name: str) -> str:
    if name not in COMMANDS:
        raise ValueError(f"{name} is not a command." + suggestion(name, COMMANDS))
    return name


def _a_view(name: str) -> str:
    if name not in ROUTES or not is_view(ROUTES[name]):
        raise ValueError(f"{name} is not a view." + suggestion(name, ROUTES))
    return name


class Say(Model):
    """Tells the story. Every other kind of step has these fields too."""

    at: DrillTime | None = None
    """The step starts no earlier than this."""
    after: DrillTime = 0
    """A pause after the step before."""
    say: OptionalText = None


class Send(Say):
    """One or more actors send a command."""

    send: Annotated[Label, Lowered, AfterValidator(_a_command)]
    by: Actors = ()
    silent: Actors = ()
    """Those of `by` who do nothing."""
    fields: Fields = Field(default_factory=dict)
    each: dict[str, Fields] = Field(default_factory=dict)
    """Actors, each with fields of its own."""
    over: DrillTime = 0
    """The time over which they take their turns."""
    refused: bool = False
    """The drill fails unless a rule or the actor's role refuses it."""
    remember: Name | None = None

    @model_validator(mode="after")
    def _somebody_sends_it(self) -> Self:
        if bool(self.by) == bool(self.each):
            raise FaultAt(("send",), "needs either by or each, to say who sends it")
        return self


class Load(Model):
    """One vehicle's patients."""

    unit: Label
    red: Annotated[Count, Field(le=MOST_IN_A_LOAD)] = 0
    yellow: Annotated[Count, Field(le=MOST_IN_A_LOAD)] = 0
    green: Annotated[Count, Field(le=MOST_IN_A_LOAD)] = 0
    gray: Annotated[Count, Field(le=MOST_IN_A_LOAD)] = 0
    black: Annotated[Count, Field(le=MOST_IN_A_LOAD)] = 0
    needs: Annotated[tuple[Capability, ...], CommaList] = ()
    """What everyone counted above needs."""
    bed: OptionalLabel = None
    """The category of bed that everyone counted above needs, in a stable evacuation."""
    records_aboard: bool = False
    patients: tuple[Fields, ...] = ()
    """More patients, each written as in `record-departure`."""
    hospital: Label = ADVICE
    arrives: bool = True
    """False leaves the hospital's acknowledgment and the arrival to later steps."""
    remember: Name | None = None

    @property
    def departure(self) -> Fields:
        colors = [category for category in Category for _ in range(getattr(self, category))]
        shared = {"needs": list(self.needs)} | ({"bed": self.bed} if self.bed else {})
        patients = [*self.patients, *({"category": color.value} | shared for color in colors)]
        departure: Fields = {"unit": self.unit, "hospital": self.hospital, "patients": patients}
        return departure | ({"records_aboard": True} if self.records_aboard else {})


class Evacuate(Say):
    """Vehicles leave one after another, each for the hospital that the product advises."""

    evacuate: Annotated[tuple[Load, ...], Field(min_length=1)]
    by: Label
    every: DrillTime = 60


class Wait(Say):
    """Lets every vehicle on the road arrive."""

    wait: Annotated[Literal["arrivals"], Lowered]


class Totals(Say):
    """Hospitals give their own count of everyone received."""

    totals: Annotated[Actors, Field(min_length=1)]
    off_by: Tally = Tally()
    """A miscount."""
    over: DrillTime = 0


class Expect(Say):
    """Waits until a view shows something, and fails the drill if it never does."""

    expect: Annotated[Label, Lowered, AfterValidator(_a_view)]
    by: OptionalLabel = None
    """Whose screen it is. The default is a dispatcher's."""
    fields: Fields = Field(default_factory=dict)
    rows: Name | None = None
    """The list that is looked at. With `where` or `count`, the default is `items`."""
    where: Fields = Field(default_factory=dict)
    count: OptionalLabel = None
    """How many rows fit `where`. The default is at least 1."""
    shows: Fields = Field(default_factory=dict)
    """What each of those rows shows, or else the view itself."""
    within: DrillTime = 0
    """How long one of the center's own timers may still take."""
    remember: Name | None = None

    @property
    def listing(self) -> str | None:
        return self.rows or ("items" if self.where or self.count else None)

    @model_validator(mode="after")
    def _it_can_fail(self) -> Self:
        if not (self.where or self.count or self.shows):
            raise FaultAt(("expect",), "needs shows, where or count, to say what is expected")
        return self


_VERBS: dict[str, type[Say]] = {"send": Send, "evacuate": Evacuate, "wait": Wait, "totals": Totals, "expect": Expect}


def _read_by_its_verb(given: Any) -> Say:
    if not isinstance(given, dict) or not given:
        raise ValueError(f"should be a step, with one of {listed([*_VERBS, 'say'], 'or')}")
    verbs = [key for key in given if key in _VERBS]
    if len(verbs) > 1:
        raise FaultAt((verbs[1],), f"should start a step of its own, after a dash: this step already has {verbs[0]}")
    if not verbs and (strays := [key for key in given if key not in Say.model_fields]):
        meant = next(((key, near) for key in strays if (near := suggestion(key, _VERBS))), (strays[0], ""))
        raise FaultAt(meant[:1], f"is in a step that has none of {listed(_VERBS, 'or')}.{meant[1]}")
    return (_VERBS[verbs[0]] if verbs else Say).model_validate(given, extra="forbid")


Step = Annotated[Send | Evacuate | Wait | Totals | Expect | Say, BeforeValidator(_read_by_its_verb)]
