from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.support.api import SCENE


@pytest.fixture
def walk_ins(incident):
    return {"incident": incident, "hospital": "MERCY", "counts": {"green": 2}}


def received(dispatcher, incident):
    return dispatcher.row(incident, "capacity", "MERCY")["received"]["green"]


def test_repeats_at_the_same_time_all_get_one_event(dispatcher, incident, walk_ins):
    with ThreadPoolExecutor(8) as pool:
        events = list(pool.map(lambda _: dispatcher.send("report-walk-ins", "once", **walk_ins), range(8)))

    assert events == [events[0]] * 8
    assert received(dispatcher, incident) == 2


def test_a_repeated_declaration_opens_one_incident(dispatcher, name):
    declaration = {"mode": "drill", "type": "burn", "location": SCENE}
    with dispatcher.recording() as recorded:
        first, second = (dispatcher.send("declare-incident", name, **declaration) for _ in range(2))

    assert recorded == [first] == [second]


def test_the_same_key_with_another_body_or_command_gets_422(dispatcher, incident, walk_ins):
    dispatcher.send("report-walk-ins", "once", **walk_ins)

    dispatcher.attempt("report-walk-ins", "once", **walk_ins | {"counts": {"green": 3}}).problem(422)
    dispatcher.attempt("report-totals", "once", **walk_ins).problem(422)
    assert received(dispatcher, incident) == 2


def test_another_spelling_of_the_same_body_is_a_repeat(dispatcher, incident, walk_ins):
    first = dispatcher.send("report-walk-ins", "once", **walk_ins)

    assert dispatcher.send("report-walk-ins", "once", counts={"green": 2}, hospital="mercy", incident=incident) == first


def test_a_key_belongs_to_one_account(center, dispatcher, incident, walk_ins):
    for caller in (dispatcher, center.caller("hospital", "MERCY")):
        caller.send("report-walk-ins", "once", **walk_ins)

    assert received(dispatcher, incident) == 4


def test_a_refused_command_does_not_use_up_its_key(dispatcher, incident, walk_ins):
    dispatcher.attempt("report-walk-ins", "once", **walk_ins | {"hospital": "NOWHERE"}).problem(404)
    dispatcher.send("report-walk-ins", "once", **walk_ins)

    assert received(dispatcher, incident) == 2


def test_without_a_key_each_command_counts(dispatcher, incident, walk_ins):
    for _ in range(2):
        assert dispatcher.post("/commands/report-walk-ins", **walk_ins)

    assert received(dispatcher, incident) == 4
