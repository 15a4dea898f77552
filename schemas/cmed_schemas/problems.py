"""Why something was not done, in words that a dispatcher can act on (RFC 9457)."""

from http import HTTPStatus
from typing import ClassVar

from cmed_schemas.base import Model


class Fault(Model):
    """One thing wrong with a body or a file."""

    field: str
    message: str
    line: int | None = None

    def __str__(self) -> str:
        return "".join([f"line {self.line}: " if self.line else "", self.field and f"{self.field}: ", self.message])


class Problem(Model):
    """The body of every error."""

    type: str = "about:blank"
    title: str
    status: int
    detail: str
    faults: tuple[Fault, ...] = ()
    needs_reason: bool = False
    """The same command is taken when sent again with a `reason`."""
    needs_confirmation: bool = False
    """The command was sent with `Prefer: handling=strict` and looks mistaken. It is taken when sent without that."""
    incident: str | None = None
    """The open incident that a declaration may repeat."""


class Declined(Exception):
    """A request that was not carried out. Each subclass is one HTTP status."""

    status: ClassVar[HTTPStatus] = HTTPStatus.INTERNAL_SERVER_ERROR

    def __init__(self, detail: str, *, faults: tuple[Fault, ...] = (), needs_reason: bool = False) -> None:
        super().__init__(detail)
        self.problem = Problem(
            title=self.status.phrase, status=self.status, detail=detail, faults=faults, needs_reason=needs_reason
        )

    @staticmethod
    def of(problem: Problem) -> "Declined":
        kind = next((kind for kind in Declined.__subclasses__() if kind.status == problem.status), Declined)
        declined = kind(problem.detail)
        declined.problem = problem
        return declined


class Malformed(Declined):
    status = HTTPStatus.BAD_REQUEST


class Unidentified(Declined):
    status = HTTPStatus.UNAUTHORIZED


class Forbidden(Declined):
    status = HTTPStatus.FORBIDDEN


class NotFound(Declined):
    status = HTTPStatus.NOT_FOUND


class Refused(Declined):
    status = HTTPStatus.CONFLICT


class Doubted(Refused):
    """A question for the person at the screen."""

    def __init__(self, detail: str, incident: str | None = None) -> None:
        super().__init__(detail)
        self.problem = self.problem.model_copy(update={"needs_confirmation": True, "incident": incident})


class TooLarge(Declined):
    status = HTTPStatus.REQUEST_ENTITY_TOO_LARGE


class Invalid(Declined):
    status = HTTPStatus.UNPROCESSABLE_ENTITY

    @classmethod
    def because(cls, *faults: Fault) -> "Invalid":
        return cls(" ".join(map(str, faults)), faults=faults)

    @classmethod
    def field(cls, name: str, message: str) -> "Invalid":
        return cls.because(Fault(field=name, message=message))


class TooFast(Declined):
    status = HTTPStatus.TOO_MANY_REQUESTS


class Unreachable(Declined):
    status = HTTPStatus.SERVICE_UNAVAILABLE
