import base64
from datetime import UTC, datetime

import pytest

from cmed_records.inbox.cap import read_alerts
from cmed_records.inbox.threads import StoredAlert, shown, threads
from cmed_schemas.problems import Invalid, Malformed
from tests.files.alerts import alert, info

NOW = datetime(2026, 4, 15, 19, tzinfo=UTC)
LATER = "2026-04-15T14:55:00-04:00"
DE = """<EDXLDistribution xmlns="urn:oasis:names:tc:emergency:EDXL:DE:1.0">
<contentObject>{}</contentObject></EDXLDistribution>"""
SIGNATURE = '<Signature xmlns="http://www.w3.org/2000/09/xmldsig#"><SignatureValue>AA==</SignatureValue></Signature>'


def read(message):
    [found] = read_alerts(message.encode())
    return found


def standing(*messages):
    shelf = {each.id: StoredAlert(alert=each, received=NOW) for each in map(read, messages)}
    return [shown(thread, NOW) for thread in threads(shelf)]


def test_an_alert_gives_the_mode_the_type_and_the_place_of_a_declaration():
    found = read(alert())

    assert (found.mode, found.type) == ("drill", "trauma")
    assert found.location.model_dump() == {"text": "Canal Street", "lat": 40, "lon": -80}


@pytest.mark.parametrize(
    "message",
    [
        alert("one", version="1.1"),
        DE.format(f"<xmlContent><embeddedXMLContent>{alert('one')}</embeddedXMLContent></xmlContent>"),
        DE.format(
            f"<nonXMLContent><contentData>{base64.b64encode(alert('one').encode()).decode()}</contentData></nonXMLContent>"
        ),
    ],
    ids=["CAP 1.1", "embedded", "base64"],
)
def test_either_version_in_any_wrapping_is_the_same_alert(message):
    assert read(message) == read(alert("one"))


def test_a_signed_alert_in_several_languages_keeps_each_and_leads_with_english():
    found = read(alert(body=info("Autobús volcado", "es-US") + info() + SIGNATURE))

    assert [text.headline for text in found.texts] == ["Bus overturned", "Autobús volcado"]
    assert found.signed


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
@pytest.mark.parametrize("doctype", ["<!DOCTYPE alert>", '<!DOCTYPE alert [<!ENTITY word "Bus">]>'])
def test_a_dtd_is_refused_in_any_encoding(doctype, encoding):
    with pytest.raises(Invalid, match="DTDs and entities are refused"):
        read_alerts((doctype + alert()).encode(encoding))


def test_a_dtd_is_refused_inside_an_envelope_too():
    hidden = base64.b64encode(f"<!DOCTYPE alert>{alert()}".encode()).decode()

    with pytest.raises(Invalid, match="DTDs"):
        read(DE.format(f"<nonXMLContent><contentData>{hidden}</contentData></nonXMLContent>"))


@pytest.mark.parametrize(
    ("message", "cause"),
    [
        ("", "empty"),
        (alert()[:-20], "not well-formed"),
        ("<feed/>", "no CAP 1.1 or 1.2 alert"),
        (alert(status="Real"), "line 3: status: should be Actual"),
        (alert(sent="2026-04-15T14:50:00"), "sent: should be a date and time with its zone"),
        (alert(sender=""), "sender: is required"),
    ],
    ids=range(6),
)
def test_what_is_no_alert_is_refused_with_its_cause(message, cause):
    with pytest.raises((Invalid, Malformed), match=cause):
        read(message)


@pytest.mark.parametrize("order", [1, -1])
def test_an_update_takes_its_alerts_place_whichever_comes_first(order):
    update = alert("two", kind="Update", earlier=["one"], body=info("Two buses"), sent=LATER)

    assert [each.headline for each in standing(*[alert("one"), update][::order])] == ["Two buses"]


def test_a_cancel_shows_what_it_cancels():
    [left] = standing(alert("one"), alert("two", kind="Cancel", earlier=["one"], body="", sent=LATER))

    assert (left.kind, left.headline) == ("cancel", "Bus overturned")


@pytest.mark.parametrize("unlike", [{"status": "Test"}, {"status": "Actual", "sender": "other@example.org"}])
def test_neither_a_test_nor_another_sender_cancels_an_actual_alert(unlike):
    cancel = alert("two", kind="Cancel", earlier=["one"], sent=LATER, **unlike)

    assert [each.kind for each in standing(alert("one", status="Actual"), cancel)] == ["alert", "cancel"]


def test_an_alert_past_its_end_is_marked():
    assert standing(alert(body=info(more=f"<expires>{LATER}</expires>")))[0].expired
