"""Paging and texting services, with Apprise's own plugins and a stand-in for each provider on loopback."""

import json
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest
import requests

from cmed_notifier.notifications import channels
from cmed_notifier.notifications.wording import Message

pytestmark = pytest.mark.filterwarnings("ignore:'imghdr' is deprecated")  # Apprise imports it

ALERT = Message("ACTUAL", "fire", "Fire.", "Acknowledge: http://127.0.0.1/")
VONAGE, CLICKSEND = "vonage://key:secret@16175550100/16175550101", "clicksend://user:secret@16175550101"


class Provider(BaseHTTPRequestHandler):
    def do_POST(self):
        self.server.bodies.append(self.rfile.read(int(self.headers["Content-Length"])).decode())
        self.send_response(200)
        self.end_headers()
        self.wfile.write(json.dumps(self.server.answer).encode())

    def log_message(self, *_):
        pass


@pytest.fixture
def provider(monkeypatch):
    """Every request goes here, whichever host it names."""
    with ThreadingHTTPServer(("127.0.0.1", 0), Provider) as server:
        server.bodies, server.answer = [], {"requestId": "1"}
        url, request = f"http://127.0.0.1:{server.server_port}/", requests.Session.request
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        monkeypatch.setattr(
            requests.Session,
            "request",
            lambda session, method, **given: request(session, method, **given | {"url": url}),
        )
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()
        yield server
        server.shutdown()


@pytest.mark.parametrize(
    ("address", "raises"),
    [
        ("opsgenie://key", '"message": "ACTUAL fire"'),
        ("jira://key", '"message": "ACTUAL fire"'),
        ("splunk://route@key", '"message_type": "CRITICAL"'),
        ("pagerduty://integration@key", '"severity": "critical"'),
    ],
)
def test_a_paging_service_is_asked_to_raise_an_incident(provider, address, raises):
    assert channels._through_apprise(address, ALERT) is None

    [body] = provider.bodies
    assert raises in body


def test_a_page_for_which_no_request_was_made_is_not_sent(provider):
    assert "raises no alert" in channels._through_apprise("opsgenie://key?action=note", ALERT)
    assert provider.bodies == []


@pytest.mark.parametrize(
    ("address", "answer", "error"),
    [
        (VONAGE, {"messages": [{"status": "0"}]}, None),
        (VONAGE, {"messages": [{"status": "0"}, {"status": "9"}]}, "the provider refused it, with the code 9"),
        (VONAGE, {"messages": [{"status": "16175550101"}]}, "the provider refused it"),
        (CLICKSEND, {"data": {"messages": [{"status": "SUCCESS"}]}}, None),
        (
            CLICKSEND,
            {"response_code": "SUCCESS", "data": {"messages": [{"status": "INSUFFICIENT_CREDIT"}]}},
            "the provider refused it, with the code INSUFFICIENT_CREDIT",
        ),
        (CLICKSEND, {"data": None}, "the provider's answer does not say that it was taken"),
    ],
)
def test_a_text_counts_as_sent_only_if_the_providers_answer_says_so(provider, address, answer, error):
    provider.answer = answer

    assert channels._through_apprise(address, ALERT) == error
