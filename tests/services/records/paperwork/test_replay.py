from datetime import timedelta

from cmed_model import timeline
from cmed_schemas.messages import ROUTES, IncidentQuery
from tests.services.records.paperwork.reading import words
from tests.support.desk import VIEWS, account, ryg


def views(board, **then):
    plain = (name for name, kind in ROUTES.items() if issubclass(kind, IncidentQuery) and kind in VIEWS)
    needing_nothing = (
        name
        for name in plain
        if [f for f, each in ROUTES[name].model_fields.items() if each.is_required()] == ["incident"]
    )
    return {name: board.ask(name, **then) for name in needing_nothing}


def test_every_view_of_a_past_moment_is_what_it_was_then(desk, board):
    other, seen = desk.declare(), {}
    steps = [
        lambda: board.report("MERCY", 4, 6, 10),
        lambda: board.depart("MERCY", {"category": "red", "name": "Tëst Patient"}, trip="first"),
        lambda: other.depart("MERCY", "red"),
        lambda: desk.send("close-hospital", hospital="STATE", reason="Flood"),
        lambda: board.arrive("first", "MERCY"),
        lambda: board.send("void-entry", entry=desk.log[-1].event.id),
        lambda: board.send("close-incident", reason="Over"),
    ]
    for step in steps:
        desk.wait(50)
        step()
        seen[desk.now] = views(board)

    assert {"capacity", "roll-call", "trips", "timeline"} <= views(board).keys()
    assert {moment: views(board, as_of=moment) for moment in seen} == seen


def test_an_entry_shows_from_when_it_was_recorded_and_not_from_when_it_happened(desk, board):
    desk.wait(600)
    board.report("MERCY", 4, 6, 10, at=desk.ago(500))

    assert board.row("capacity", "MERCY", as_of=desk.ago(100)).reported is None
    assert ryg(board.row("capacity", "MERCY", as_of=desk.now).reported) == (4, 6, 10)


def test_a_moment_before_the_declaration_or_in_the_future_gives_the_nearest_board(desk, board):
    desk.wait(5)
    board.report("MERCY", 1, 1, 1)

    assert [each.type for each in board.ask("timeline", as_of=desk.ago(9999)).items] == ["incident.declared"]
    assert views(board, as_of=desk.now + timedelta(days=1)) == views(board)


def test_a_hospital_cannot_go_back_for_the_name_of_a_patient_who_went_elsewhere(desk, board):
    trip = board.depart("MERCY", {"category": "red", "name": "Tëst Patient"})
    then = desk.now
    board.send("redirect-unit", trip=trip, hospital="STATE")

    [shown] = board.ask("trips", by=account("hospital", "MERCY"), as_of=then).items

    assert (shown.hospital, shown.patients[0].name) == ("MERCY", None)


def test_the_next_page_is_of_the_same_moment(desk, board, monkeypatch):
    monkeypatch.setattr(timeline, "PAGE", 1)
    board.report("MERCY", 1, 1, 1)

    assert board.ask("events", as_of=desk.now).next.endswith(f"&as_of=2026-04-15T18:50:00.{desk.now:%f}Z")


def test_a_form_can_be_printed_as_it_stood(desk, board):
    board.depart("MERCY", "red")
    then = desk.now
    board.depart("MERCY", "red", "green")

    assert "Patients sent 1 red Completed" in words(board, "destination-log.pdf", as_of=then)
