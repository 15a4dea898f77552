"""Whatever bytes a request's path or headers hold, the answer is one that is meant."""

import socket
from urllib.parse import quote

import pytest
from hypothesis import strategies as st

from tests.support.examples import for_any
from tests.support.texts import text_of

TEXTS = text_of("cmed-riverton=", "link.", "Bearer ", "cmed_", *'";=,\\', "7", "gzip", "q=0", "$Path", most=5)


def status_of(center, line, headers):
    head = {"Host": "localhost", "Content-Length": "0"} | headers
    lines = [f"{line} HTTP/1.1", *(f"{name}: {value}".replace("\n", "") for name, value in head.items())]
    with socket.create_connection(("127.0.0.1", center.port)) as connection, connection.makefile("rb") as answer:
        connection.sendall("\r\n".join([*lines, "", ""]).encode(errors="surrogateescape"))
        return int(answer.readline().split()[1])


@pytest.mark.parametrize(
    ("line", "header", "statuses"),
    [
        ("GET /api/v1/region", "Cookie", {401}),
        ("DELETE /api/v1/session", "Cookie", {200}),
        ("GET /api/v1/region", "Authorization", {401}),
    ],
)
@for_any(examples=40, text=TEXTS, start=st.sampled_from(["", "cmed-riverton=", "Bearer ", "Bearer link."]))
def test_no_cookie_or_token_that_was_made_up_lets_anyone_in(center, line, header, statuses, start, text):
    assert status_of(center, line, {header: start + text, "Cmed-Console": "1"}) in statuses | {400}


@for_any(examples=40, text=text_of("7", "+", most=3))
def test_any_last_event_id_resumes_or_is_refused(center, text):
    headers = {"Authorization": f"Bearer {center.token()}", "Last-Event-ID": text}

    assert status_of(center, "GET /api/v1/events", headers) in {200, 400, 422}


@for_any(examples=40, text=TEXTS, header=st.sampled_from(["Accept-Encoding", "Origin", "X-Forwarded-For", "Cookie"]))
def test_no_other_header_is_a_fault_of_the_center(center, header, text):
    headers = {"Authorization": f"Bearer {center.token()}", header: text}

    assert status_of(center, "GET /api/v1/region", headers) in {200, 400}


@pytest.mark.parametrize("odd", ["\0", "\ud800", "a\u202e", "*", ">"], ids=ascii)
@pytest.mark.parametrize(
    "line",
    [
        "GET /api/v1/incidents/ODD",
        "GET /api/v1/incidents?place=ODD",
        "GET /api/v1/incidents/INCIDENT/patients/ODD",
        "GET /api/v1/incidents/INCIDENT/radio/recordings/ODD",
        "GET /api/v1/incidents/INCIDENT/exports/ODD",
        "DELETE /api/v1/inbox/ODD",
    ],
)
def test_an_odd_id_in_a_url_finds_nothing(center, incident, line, odd):
    line = line.replace("INCIDENT", incident).replace("ODD", quote(odd, errors="surrogatepass"))

    status = status_of(center, line, {"Authorization": f"Bearer {center.token()}"})

    assert status in ({200, 422} if "?" in line else {404, 422})
