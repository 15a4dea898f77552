"""What a provider really answered, for the services where Apprise reports a success that did not happen."""

import re
import sys
from collections.abc import Callable
from contextvars import ContextVar
from types import SimpleNamespace
from typing import TYPE_CHECKING, Any

from cmed_schemas.base import Model

if TYPE_CHECKING:
    from apprise import NotifyBase

_answers: ContextVar[list[bytes]] = ContextVar("answers")


class _Text(Model):
    status: str | int


class _Texts(Model):
    messages: tuple[_Text, ...]


class _ClickSend(Model):
    data: _Texts


def _refusal(texts: _Texts, taken: str) -> str | None:
    """Only a code is quoted, since a provider's own words may hold the number."""
    codes = [str(each.status) for each in texts.messages] or [""]
    if (code := next((each for each in codes if each != taken), None)) is None:
        return None
    return "the provider refused it" + (
        f", with the code {code}" if re.fullmatch(r"[A-Z_]{1,40}|\d{1,3}", code) else ""
    )


_READERS: dict[str, Callable[[bytes], str | None]] = {
    # These answer 200 and put the refusal in the body.
    "vonage": lambda body: _refusal(_Texts.model_validate_json(body), taken="0"),
    "clicksend": lambda body: _refusal(_ClickSend.model_validate_json(body).data, taken="SUCCESS"),
    # For these, any answer will do. Told to add to an alert that it does not remember, Apprise makes no request.
    "opsgenie": lambda _: None,
    "jira": lambda _: None,
}


class Receipt:
    """For the one message that this thread is about to send."""

    def __init__(self, plugin: "NotifyBase") -> None:
        name = type(plugin).__module__
        self._read = _READERS.get(name.rpartition(".")[2])
        self._answers: list[bytes] = []
        _answers.set(self._answers)
        if self._read:
            vars(sys.modules[name])["requests"] = SimpleNamespace(**vars(sys.modules["requests"]) | {"post": _post})

    def error(self) -> str | None:
        if self._read is None:
            return None
        if not self._answers:
            return "its address asks for an action that raises no alert"
        try:
            return next(filter(None, map(self._read, self._answers)), None)
        except ValueError:
            return "the provider's answer does not say that it was taken"


def _post(*arguments: Any, **options: Any) -> Any:
    reply = sys.modules["requests"].post(*arguments, **options)
    _answers.get([]).append(reply.content)
    return reply
