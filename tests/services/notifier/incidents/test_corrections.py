"""An incident that was declared twice, in the wrong mode or for nothing, or closed too soon. Any entry, put right."""

import pytest

from cmed_model.context import QueryContext
from cmed_notifier.notifications.outbox import notices_of
from cmed_notifier.notifications.wording import compose
from cmed_schemas.problems import Doubted
from tests.support.desk import Desk, account, ryg
from tests.support.refusals import refusal

NEXT_DOOR = {"text": "Canal and Fifth", "lat": 40.002, "lon": -80.0}


@pytest.fixture
def desk():
    return Desk(contacts=[{"id": "mercy", "name": "Mercy's desk", "hospital": "MERCY"}])


def last_message(board):
    context = QueryContext(board.desk.state, board.desk.now, board.id)
    message = compose(list(notices_of(context))[-1], context, "LINK")
    return f"{message.first_word} {message.text}"


def unacknowledged(board):
    return {each.hospital for each in board.ask("updates").items[0].recipients if not each.acknowledged_at}


def test_a_screen_is_asked_whether_a_nearby_incident_is_the_same_one(desk, board):
    with pytest.raises(Doubted, match=r"Canal Street has been open since 14:50\. Is this the same one\?") as asked:
        desk.declare(location=NEXT_DOOR, strict=True)

    assert asked.value.problem.incident == board.id
    another = desk.declare(location=NEXT_DOOR, strict=True, apart_from=[board.id])
    assert not any("same one" in text for each in (board, another) for text in each.needs_doing("incident"))
    desk.declare(location=NEXT_DOOR, mode="drill", strict=True)


def test_a_pair_that_a_program_declared_is_flagged_on_both_boards_until_it_is_settled(desk, board):
    second = desk.declare(location=NEXT_DOOR)

    assert [each.ask("incident").attention[0].fields for each in (board, second)] == [
        {"incident": second.id, "into": board.id}
    ] * 2
    board.send("keep-apart", other=second.id)
    assert not any("same one" in text for each in (board, second) for text in each.needs_doing("incident"))


def test_merged_incidents_count_everyone_once_also_what_is_sent_to_the_old_one_afterward(desk):
    first, second = desk.declare(patients=12), desk.declare(location=NEXT_DOOR, patients=20)
    second.report("MERCY", 5)
    first.depart("MERCY", "red")
    trip = second.depart("MERCY", {"category": "red", "name": "Test Patient"}, unit="Medic 2")

    second.send("merge-incidents", into=first.id)
    assert "They are now one. Your counts and the patients sent to you stand." in first.radio()[-1]
    assert "They are now one" in last_message(first)
    second.arrive(trip, "MERCY")
    second.send("report-walk-ins", hospital="MERCY", counts={"red": 1})

    row = first.row("capacity", "MERCY")
    assert (ryg(row.en_route), ryg(row.received), ryg(row.available)) == ((1, 0, 0), (2, 0, 0), (2, 0, 0))
    assert (first.ask("incident").patients, second.ask("incident").merged_into) == (20, first.id)
    assert first.ask("trips").items[1].patients[0].name == "Test Patient"
    assert "was merged into the one at Canal Street" in refusal(second, "reopen-incident", reason="Two after all")


def test_only_incidents_of_one_mode_merge(desk, board):
    assert "Put right the mode" in refusal(desk.declare(mode="drill"), "merge-incidents", into=board.id)


def test_an_incident_closed_by_mistake_reopens_as_it_was_and_everyone_is_told(board):
    board.report("MERCY", 3)
    board.depart("MERCY", "red")
    board.send("close-incident", reason="Wrong tab")
    assert board.ask("incident").remedies == ("reopen-incident", "cancel-incident")

    board.send("reopen-incident", reason="Closed by mistake")

    assert (board.ask("incident").status, board.available("MERCY")) == ("open", (2, 0, 0))
    assert "is open again. Disregard the stand-down." in board.radio()[-1]
    assert "Disregard the stand-down" in last_message(board)
    assert "MERCY" in unacknowledged(board)


def test_a_false_alarm_stands_the_hospitals_down(desk, board):
    board.send("cancel-incident", reason="A film set", strict=True)

    assert (board.ask("incident").status, board.ask("incident").cancelled) == ("closed", True)
    assert "is canceled. It was a false alarm. Stand down." in board.radio()[-1]
    assert "false alarm. Stand down." in last_message(board)
    assert desk.wait(600) == []


def test_canceling_an_incident_that_has_patients_is_doubted(board):
    board.depart("MERCY", "red")

    assert "It has 1 patient at or on the way" in refusal(board, "cancel-incident", reason="Mistake", strict=True)


def test_a_drill_that_is_real_keeps_its_patients_and_calls_the_roll_afresh(desk, board):
    board.report("STATE", 4)
    drill = desk.declare(mode="drill", location={"text": "Bridge"})
    drill.report("MERCY", 30)
    drill.depart("STATE", "red", unit="Medic 2")

    drill.send("reclassify-incident", mode="actual")

    assert (drill.available("MERCY"), drill.row("roll-call", "MERCY").state) == (None, "called")
    assert board.available("STATE") == (3, 0, 0)
    assert drill.radio()[-1].startswith("Actual incident. Attention all hospitals")
    assert last_message(drill).startswith("ACTUAL trauma incident at Bridge. This is not a drill.")


def test_an_incident_that_is_a_drill_gives_the_real_beds_back(desk, board):
    board.report("MERCY", 4)
    mistaken = desk.declare(location={"text": "Bridge"})
    mistaken.depart("MERCY", "red")

    mistaken.send("reclassify-incident", mode="drill")

    assert board.available("MERCY") == (4, 0, 0)
    assert "No real patients are coming." in mistaken.radio()[-1]


def test_closing_from_a_screen_asks_why_people_are_left_behind(desk):
    board = desk.declare(triage={"red": 4, "black": 1})

    assert refusal(board, "close-incident", strict=True).startswith("Still at the scene: 4 red. Put that right")
    assert board.send("close-incident").data.left_behind == ("Still at the scene: 4 red.",)


def test_closing_names_residents_with_no_place_and_units_that_are_active(desk):
    board = desk.declare(type="evacuation")
    board.send("start-evacuation", facility="Elm House", urgency="stable", needs={"medical": 1})
    board.send("notify-mdu", emergency=True)

    assert board.ask("incident").left_behind == (
        "Still at Elm House: 1 patient.",
        "Decontamination units still active: Mercy Medical Center and State University Hospital.",
    )


def test_what_was_said_of_a_trip_is_struck_with_its_departure_and_restored_with_it(board):
    trip = board.depart("MERCY", "red")
    board.send("redirect-unit", trip=trip, hospital="STATE")
    board.arrive(trip, "STATE")
    departure = board.ask("trips").items[0].entry

    board.send("void-entry", entry=departure)
    assert [line.voided for line in board.ask("timeline").items[1:4]] == [True] * 3
    assert board.radio()[-1].endswith("State University Hospital, disregard Medic 1. It is not coming to you.")

    board.send("restore-entry", entry=departure)
    assert not any(line.voided for line in board.ask("timeline").items)
    assert board.ask("trips").items[0].state == "arrived"


def test_any_entry_is_found_by_a_few_of_its_words(board):
    mercy = account("hospital", "MERCY")
    arrival = board.arrive(board.depart("MERCY", {"category": "red", "tag": "T-77"}), "MERCY", by=mercy)
    board.depart("STATE", "red", unit="Medic 12")
    for _ in range(30):
        board.send("report-walk-ins", by=mercy, hospital="MERCY", counts={"green": 1})

    assert [line.id for line in board.ask("timeline", by=mercy, mine=True, text="medic1 arr").items] == [arrival.id]
    assert [line.type for line in board.ask("timeline", text="t77").items] == ["unit.departed"]


def test_a_wrong_description_can_be_cleared(desk):
    board = desk.declare(description="Two buses")
    board.send("update-incident", description="")

    assert board.ask("incident").description is None
    assert board.radio()[-1].endswith("Disregard the earlier description.")


def test_a_scene_whose_longitude_lost_its_sign_is_doubted_and_flagged(desk):
    far = {"text": "Canal Street", "lat": 40.0, "lon": 80.0}

    with pytest.raises(Doubted, match="lost its minus sign"):
        desk.declare(location=far, strict=True)
    assert "lost its minus sign" in desk.declare(location=far).needs_doing("incident")[0]
