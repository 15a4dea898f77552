"""Sending one message by one channel. An error is told without the address, which may hold a password."""

import asyncio
import logging
import threading
from collections import defaultdict
from collections.abc import Callable
from concurrent.futures import Future
from datetime import UTC, datetime
from typing import TYPE_CHECKING, TypeVar
from urllib.parse import urlsplit

import aiohttp
from standardwebhooks import Webhook

from cmed_schemas.practice import WEBHOOK

if TYPE_CHECKING:
    from apprise import NotifyBase

T = TypeVar("T")

PATIENCE_SECONDS = 20
AT_ONCE_FOR_EACH_SERVER = 16


class Channels:
    """Each server has its own allowance, so one that hangs holds up only the messages that go through it."""

    def __init__(self, http: aiohttp.ClientSession) -> None:
        self._http = http
        self._turns: defaultdict[str, asyncio.Semaphore] = defaultdict(
            lambda: asyncio.Semaphore(AT_ONCE_FOR_EACH_SERVER)
        )

    def turn(self, address: str) -> asyncio.Semaphore:
        scheme, _, rest = address.partition("://")
        return self._turns[f"{scheme} {rest.partition('/')[0].partition('?')[0].rpartition('@')[2]}"]

    async def to_a_program(self, address: str, secret: str, message_id: str, event: str) -> str | None:
        """Signed as Standard Webhooks specifies. The id is the same at every try, so a receiver can drop a repeat."""
        now = datetime.now(UTC)
        try:
            headers = {
                "Content-Type": "application/cloudevents+json",
                "webhook-id": message_id,
                "webhook-timestamp": str(int(now.timestamp())),
                "webhook-signature": Webhook(secret).sign(message_id, now, event),
            }
            async with (
                asyncio.timeout(PATIENCE_SECONDS),
                self._http.post(
                    address.removeprefix(WEBHOOK), data=event, headers=headers, allow_redirects=False
                ) as reply,
            ):
                return None if reply.status // 100 == 2 else f"it answered {reply.status}"
        except TimeoutError:
            return "it did not answer"
        except (aiohttp.ClientError, ValueError):
            return "it cannot be reached"

    async def to_a_person(self, address: str, title: str, body: str) -> str | None:
        try:
            async with asyncio.timeout(PATIENCE_SECONDS):
                return await in_a_thread(lambda: _through_apprise(address, title, body))
        except TimeoutError:
            return "it did not answer"


def is_understood(address: str) -> bool:
    if address.startswith(WEBHOOK):
        return urlsplit(address.removeprefix(WEBHOOK)).scheme in {"http", "https"}
    return _plugin(address) is not None


def _plugin(address: str) -> "NotifyBase | None":
    import apprise  # noqa: PLC0415  # it is slow to load, and most processes never send

    logging.getLogger("apprise").disabled = True  # its warnings quote addresses
    plugin: NotifyBase | None = apprise.Apprise.instantiate(
        address, asset=apprise.AppriseAsset(app_id="cmed", app_desc="cmed")
    )
    return plugin


def _through_apprise(address: str, title: str, body: str) -> str | None:
    from apprise import Apprise, NotifyFormat, OverflowMode  # noqa: PLC0415

    if (plugin := _plugin(address)) is None:
        return "its address is not one that Apprise knows"
    plugin.overflow_mode = OverflowMode.SPLIT  # else a text message would be cut short of its link
    # Where there is no title, Apprise would put it before the body, which says the same.
    with Apprise(plugin).notify(
        body, title if plugin.title_maxlen > 0 else "", body_format=NotifyFormat.TEXT
    ) as result:
        return None if result else "it was refused, or cannot be reached"


async def in_a_thread(work: Callable[[], T]) -> T:
    """A thread of its own that does not hold up the process's exit, as a pool's would."""
    outcome: Future[T] = Future()

    def run() -> None:
        if outcome.set_running_or_notify_cancel():
            try:
                outcome.set_result(work())
            except Exception as error:  # noqa: BLE001  # raised again in the caller
                outcome.set_exception(error)

    threading.Thread(target=run, daemon=True).start()
    return await asyncio.wrap_future(outcome)
