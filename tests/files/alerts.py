"""CAP messages for tests."""

import uuid

SENDER = "dispatch@example.org"
SENT = "2026-04-15T14:50:00-04:00"


def info(headline="Bus overturned", language="en-US", more=""):
    return f"""<info><language>{language}</language><category>Transport</category><event>Crash</event>
    <urgency>Immediate</urgency><severity>Severe</severity><certainty>Observed</certainty>{more}
    <senderName>County Dispatch</senderName><headline>{headline}</headline><description>Many hurt.</description>
    <area><areaDesc>Canal Street</areaDesc><circle>40.0,-80.0 0.5</circle></area></info>"""


def alert(identifier=None, *, status="Exercise", kind="Alert", earlier=(), body=None, version="1.2", **head):
    sender, sent = head.get("sender", SENDER), head.get("sent", SENT)
    references = " ".join(f"{SENDER},{each},{SENT}" for each in earlier)
    return f"""<alert xmlns="urn:oasis:names:tc:emergency:cap:{version}">
    <identifier>{identifier or uuid.uuid4()}</identifier><sender>{sender}</sender>
    <sent>{sent}</sent><status>{status}</status><msgType>{kind}</msgType><scope>Public</scope>
    <references>{references}</references>{info() if body is None else body}</alert>"""


def post(caller, message):
    content = message if isinstance(message, bytes) else message.encode()
    return caller.call("POST", "/api/v1/inbox", content, {"Content-Type": "application/xml"})
