"""Dispatch software for a control point: it takes signed webhooks, and sends the closest trailer or task force.

CMED_URL=http://127.0.0.1:8080 CMED_TOKEN=... WEBHOOK_SECRET=whsec_... python examples/control_point.py 9000
"""

import os
import sys
from collections.abc import AsyncIterator

from aiohttp import web
from standardwebhooks import Webhook, WebhookVerificationError

from cmed.client import Client
from cmed_schemas.problems import Declined, Unreachable

CENTER = web.AppKey("centre", Client)


async def fill_requests(center: Client, incident: str) -> None:
    """It acts on the view and not on the event, so a webhook that comes twice or late sends nothing twice."""
    view = await center.ask("resources", {"incident": incident})
    for request in view["requests"]:
        command = "dispatch-trailer" if request["what"] == "trailer" else "order-task-force"
        for _ in request["choices"][: request["unfilled"]]:
            sent = await center.send(command, {"incident": incident, "request": request["id"]})
            # Here real software would tone out the station, and later record its answer with advance-trailer.
            print(f"{sent['mode'].upper()}: {sent['data']['name']} to {request['respond_to']}", flush=True)


async def receive(request: web.Request) -> web.Response:
    try:
        event = Webhook(os.environ["WEBHOOK_SECRET"]).verify(await request.read(), dict(request.headers))
    except (WebhookVerificationError, ValueError):
        return web.Response(status=401)
    # A host that declines or stays silent opens its request again.
    if event["type"].endswith(".requested") or event["data"].get("step") in {"declined", "silent"}:
        try:
            await fill_requests(request.app[CENTER], event["data"]["incident"])
        except Unreachable:
            return web.Response(status=503)  # the center will send it again
        except Declined as refusal:
            print(f"Not sent: {refusal}", flush=True)
    return web.Response(status=204)


async def connected(app: web.Application) -> AsyncIterator[None]:
    async with Client(os.environ["CMED_URL"], os.environ["CMED_TOKEN"], patience=10) as app[CENTER]:
        yield


if __name__ == "__main__":
    application = web.Application()
    application.cleanup_ctx.append(connected)
    application.router.add_post("/", receive)
    web.run_app(application, host="127.0.0.1", port=int(sys.argv[1]), print=None)
