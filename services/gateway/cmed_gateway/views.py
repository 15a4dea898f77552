"""Asks the services for an answer: through its feed if it has one, so that readers share it, and otherwise directly."""

from contextlib import suppress

from cmed_core.process import Process
from cmed_gateway.live.feeds import Answer, ChannelLost, Feeds
from cmed_schemas.access import Account
from cmed_schemas.messages import Query, Routed


async def answer(request: Routed, account: Account, process: Process, feeds: Feeds) -> Answer:
    follower = process.repository.follower
    if not await process.repository.is_current():
        return Answer(await process.requests.send(request, account, stale_since=follower.confirmed_at))
    if isinstance(request, Query) and request.is_pushed:
        feed = feeds.of(request, account)
        await feeds.connect(feed)
        with suppress(ChannelLost):
            shared = await feed.fetch()
            process.audit.shown(request, account, shared.shown)
            return shared
    return Answer(*await process.requests.ask(request, account, seq=follower.position))
