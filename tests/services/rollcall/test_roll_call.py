def states(board):
    return {row.hospital: row.state for row in board.ask("roll-call").items}


def test_the_roll_is_alphabetical_by_name(board):
    assert list(states(board)) == ["ALP", "KIDS", "CORNER", "MERCY", "STATE"]


def test_a_silent_hospital_is_called_again_after_a_minute_and_telephoned_after_two(desk):
    board = desk.declare(sectors=["hills"])
    board.send("acknowledge-alert", hospital="ALP")

    assert desk.wait(59) == []
    assert [(event.type, event.data.hospital) for event in desk.wait(1)] == [("hospital.recalled", "MERCY")]
    assert [event.type for event in desk.wait(60)] == ["hospital.silent"]
    assert states(board) == {"ALP": "acknowledged", "MERCY": "phone"}
    assert board.needs_doing("roll-call") == [
        "Telephone Mercy Medical Center on 555-0102. It has answered neither call."
    ]
    assert [(event.type, event.data.hospital) for event in desk.wait(3600)] == [("counts.reminded", "ALP")]


def test_a_drill_runs_its_timers_at_its_own_speed(desk):
    board = desk.declare(mode="drill", speed=60)
    desk.wait(1)

    assert set(states(board).values()) == {"recalled"}


def test_a_hospital_that_joins_later_has_its_own_clock(desk):
    board = desk.declare(sectors=["hills"])
    desk.wait(50)
    board.send("update-incident", sectors=["town"])
    desk.wait(20)

    assert (states(board)["ALP"], states(board)["STATE"]) == ("recalled", "called")


def test_a_capacity_report_answers_the_roll(board):
    board.report("MERCY")

    assert states(board)["MERCY"] == "acknowledged"


def test_a_second_acknowledgment_gets_the_event_that_stands(board):
    assert board.send("acknowledge-alert", hospital="ALP").id == board.send("acknowledge-alert", hospital="alp").id


def test_no_clock_runs_once_the_incident_is_closed(desk, board):
    board.send("close-incident")

    assert desk.wait(3600) == []
