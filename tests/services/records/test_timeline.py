import uuid
from datetime import datetime, timedelta

import pytest

from tests.services.records.searching import found, page, search


@pytest.fixture
def street():
    """A place that no other test's incident has."""
    return f"Street {uuid.uuid4().hex}"


@pytest.fixture
def declare(dispatcher, street):
    return lambda where="", **fields: dispatcher.declare(location={"text": f"{street} {where}"}, past=True, **fields)


@pytest.mark.parametrize(
    ("day", "begins", "ends"),
    [
        ("2024-01-15", "2024-01-15T05:00:00Z", "2024-01-16T05:00:00Z"),
        ("2024-03-10", "2024-03-10T05:00:00Z", "2024-03-11T04:00:00Z"),
        ("2024-11-03", "2024-11-03T04:00:00Z", "2024-11-04T05:00:00Z"),
    ],
    ids=["24 hours", "23 hours", "25 hours"],
)
def test_a_day_runs_from_midnight_to_midnight_in_the_regions_zone(dispatcher, declare, street, day, begins, ends):
    def just_before(moment):
        return (datetime.fromisoformat(moment) - timedelta(seconds=1)).isoformat()

    before, first, last, after = (declare(at=at) for at in (just_before(begins), begins, just_before(ends), ends))

    assert found(dispatcher, place=street, since=day, until=day) == [last, first]
    assert found(dispatcher, place=street, since=day) == [after, last, first]
    assert found(dispatcher, place=street, until=day) == [last, first, before]


def test_a_search_by_type_mode_or_status_reflects_the_command_just_before_it(dispatcher, declare, street):
    burn, changed = declare(type="burn", mode="test"), declare()
    assert found(dispatcher, place=street, type="BURN") == found(dispatcher, place=street, mode="test") == [burn]

    dispatcher.send("update-incident", incident=changed, type="burn")
    dispatcher.send("close-incident", incident=burn)

    assert found(dispatcher, place=street, type="burn") == [changed, burn]
    assert found(dispatcher, place=street, status="open") == [changed]
    assert found(dispatcher, place=street, status="closed") == [burn]


@pytest.mark.parametrize(
    ("place", "typed"), [("Côte Straße", "COTE STRASSE"), ("Cote", "côte"), ("№ 5", "no 5"), ("東京駅", "東京")]
)
def test_a_place_is_found_by_a_part_in_any_case_with_or_without_accents(dispatcher, declare, street, place, typed):
    wanted, _other = declare(place), declare("elsewhere")

    assert found(dispatcher, place=f"{street} {typed}") == [wanted]


@pytest.mark.parametrize(
    "text", ["'; DROP TABLE incidents; --", "<script>alert(1)</script>", "%", "_", "\\u0000", "$1"]
)
def test_markup_and_sql_stay_text(dispatcher, declare, street, text):
    odd, _plain = declare(text, description=text), declare("plain")

    [item] = search(dispatcher, place=f"{street} {text}")["items"]

    assert (item["id"], item["location"]["text"], item["description"]) == (odd, f"{street} {text}", text)


def test_a_hospital_finds_the_incidents_that_it_took_part_in(dispatcher, declare, street):
    reported, sent, _only_alerted = declare(), declare(), declare()
    dispatcher.send("report-capacity", incident=reported, hospital="ALP", counts={"red": 1})
    dispatcher.send("record-departure", incident=sent, unit="Medic 1", hospital="ALP", patients=[{"category": "red"}])

    assert found(dispatcher, place=street, hospital="alp") == [sent, reported]
    assert found(dispatcher, place=street, hospital="MERCY") == []


def test_pages_keep_the_search_and_hold_each_incident_once_while_more_are_declared(dispatcher, declare, street):
    at_the_same_moment = [declare("A&B", at="2024-01-15T12:00:00Z") for _ in range(6)]
    pages = [search(dispatcher, place=f"{street} A&B", since="2024-01-01", limit=2)]
    while pages[-1]["next"]:
        declare("A&B")
        pages.append(page(dispatcher, pages[-1]["next"]))

    assert [len(each["items"]) for each in pages] == [2, 2, 2]
    assert [item["id"] for each in pages for item in each["items"]] == at_the_same_moment[::-1]


def test_a_found_incident_reads_as_the_incident_itself_does(dispatcher, declare, street):
    incident = declare(patients=40, triage={"red": 3})
    dispatcher.send("close-incident", incident=incident)

    [item] = search(dispatcher, place=street)["items"]

    assert item.items() <= dispatcher.get(f"/incidents/{incident}").items()
