"""Results are worked out again when their sources change, and only then."""

from contextlib import suppress
from datetime import UTC, datetime, timedelta
from functools import partial
from math import inf

import pytest

from cmed_core.deadlines import first_due
from cmed_model.context import QueryContext
from cmed_model.tracking import Computed, Interrupted, Signals, holds_until, in_a_slice
from cmed_schemas.problems import Declined
from tests.support.desk import DISPATCHER, SERVICES
from tests.support.screens import PUSHED, views_of

NOW = datetime(2026, 4, 15, tzinfo=UTC)


def get(computed, seconds=0):
    return computed.get(now := NOW + timedelta(seconds=seconds), now.timestamp())


class Source:
    def __init__(self, **values):
        self.values, self.signals, self.reads = values, Signals(), 0

    def __getitem__(self, key):
        self.reads += 1
        self.signals.read(key)
        return self.values[key]

    def __setitem__(self, key, value):
        self.values[key] = value
        self.signals.changed(key)


def test_only_a_change_in_what_was_read_has_it_worked_out_again():
    source, marks = Source(a=1, b=2), []
    double = Computed(lambda _: 2 * source["a"], lambda: marks.append("marked"))
    get(double)

    source["b"] = 3
    assert (get(double), source.reads, marks) == (2, 1, [])
    source["a"] = 4
    assert (get(double), source.reads, marks) == (8, 2, ["marked"])


def test_what_is_made_from_a_result_that_came_out_the_same_stands():
    source, label = Source(a=1), Source(text="odd")
    is_odd = Computed(lambda _: source["a"] % 2)
    said = Computed(lambda _: get(is_odd) and label["text"])
    get(said)

    source["a"] = 3
    assert (get(said), label.reads) == ("odd", 1)
    source["a"] = 4
    assert get(said) == 0


def test_a_result_lasts_until_its_moment_and_not_into_a_clock_that_was_set_back():
    def has_passed(now):
        holds_until(NOW.timestamp() + 60 if now < NOW + timedelta(seconds=60) else inf)
        return now >= NOW + timedelta(seconds=60)

    inner = Computed(has_passed)
    outer = Computed(lambda now: inner.get(now, now.timestamp()))

    assert [get(outer, each) for each in (0, 59, 60)] == [False, False, True]
    assert get(inner, 10) is False


def test_work_that_is_interrupted_carries_on_and_takes_in_what_changed_meanwhile():
    source = Source(a=1, b=2, c=3)
    rows = [Computed(lambda _, key=key: source[key]) for key in "abc"]
    table = Computed(lambda _: [get(each) for each in rows])

    with pytest.raises(Interrupted), in_a_slice(-1):
        get(table)
    source["a"] = 4
    for _ in "ab":
        with pytest.raises(Interrupted), in_a_slice(-1):
            get(table)
    with in_a_slice(-1):
        assert (get(table), source.reads) == ([4, 2, 3], 4)


def test_a_failure_is_raised_until_its_source_changes():
    source = Source(a=0)
    inverse = Computed(lambda _: 1 / source["a"])
    for _ in range(2):
        with pytest.raises(ZeroDivisionError):
            get(inverse)

    source["a"] = 2

    assert (get(inverse), source.reads) == (0.5, 2)


@pytest.mark.parametrize("service", SERVICES, ids=lambda each: each.name)
def test_no_deadline_wakes_while_nothing_is_near(desk, board, service):
    board.report("MERCY", red=2)
    board.depart("MERCY", "red")
    board.send("notify-mdu")
    board.send("request-beds", every_hours=1, for_days=1)
    desk.wait(5)

    for deadline in service.deadlines:
        due = Computed(lambda now, deadline=deadline: first_due(QueryContext(desk.state, now), deadline))

        assert due.get(desk.now, desk.now.timestamp()) is None
        assert due.until > desk.now.timestamp() + 10


def test_no_view_of_a_closed_incident_is_ever_due_by_the_clock(desk, board):
    board.report("MERCY", red=2)
    board.depart("MERCY", "red")
    board.send("close-incident", reason="Over")
    desk.wait(3600)

    for name, fields in views_of(board.id, "MERCY"):
        if "incident" in fields and desk.answers(PUSHED[name]):
            view = Computed(partial(desk.answer, PUSHED[name].model_validate(fields), DISPATCHER, desk.state))
            with suppress(Declined):
                view.get(desk.now, desk.now.timestamp())

            assert view.until == inf, name
