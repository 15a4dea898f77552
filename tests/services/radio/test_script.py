import pytest


@pytest.mark.parametrize(
    ("mode", "words"), [("actual", "Actual incident."), ("drill", "This is a drill."), ("test", "This is a test.")]
)
def test_the_mode_is_in_every_event_and_is_spoken_first(desk, mode, words):
    board = desk.declare(mode=mode)
    desk.wait(60)
    board.report("MERCY", red=1)
    board.depart("MERCY", "red")
    board.send("close-hospital", hospital="STATE", reason="No power")
    board.send("close-incident", reason="Over")

    assert len(board.radio()) == 10
    assert all(line.startswith(words) for line in board.radio())
    assert {event.mode for event in board.ask("events").items} == {mode}


def test_the_alert_names_the_incident_and_then_calls_the_roll(desk):
    assert desk.declare(patients=40, sectors=["hills"], description="Bus in the canal").radio() == [
        (
            "Actual incident. Attention hospitals in hills, this is Riverton Control. The net is open. "
            "Trauma incident at Canal Street. Level 3, about 40 patients. Bus in the canal. "
            "Report how many red, yellow and green you can take within 10 minutes. "
            "Roll call follows. Answer when you hear your name. Alpine Hospital. Mercy Medical Center."
        )
    ]


def test_a_departure_tells_its_hospital_the_load_and_the_time_and_never_the_reason(board):
    board.depart("MERCY", {"category": "red", "needs": ["decon", "neuro"]}, "green", reason="Asked for by Test Patient")

    assert board.radio()[-1] == (
        "Actual incident. Mercy Medical Center, Medic 1 is on its way to you with 1 red, 1 green. Contaminated. "
        "Needs neurosurgery. About 8 minutes out. Please acknowledge."
    )


def test_a_closure_gives_the_regions_own_time(desk, board):
    board.send("close-hospital", hospital="STATE", reason="No power", until=desk.ago(-3600))

    assert board.radio()[-1].endswith("State University Hospital is closed until 15:50: No power.")


@pytest.mark.parametrize("ending", ["close-incident", "cancel-incident"])
def test_the_net_is_not_closed_while_another_incident_goes_on(desk, board, ending):
    other = desk.declare(location={"text": "Depot", "lat": 40.2, "lon": -80.0})

    board.send(ending, reason="Over")
    other.send(ending, reason="Over")

    assert "The incident at Canal Street is" in board.radio()[-1]
    assert board.radio()[-1].endswith("Stay on the net. The incident at Depot continues.")
    assert other.radio()[-1].endswith("Stand down. The net is closed.")


def test_the_trips_of_an_incident_that_was_merged_away_are_in_the_script_of_the_other(desk, board):
    twin = desk.declare()
    twin.depart("MERCY", "red", unit="Medic 12")
    twin.send("mark-line-read", line=twin.ask("radio").items[-1].id)

    twin.send("merge-incidents", into=board.id)

    [line] = [each for each in board.ask("radio").items if "Medic 12" in each.text]
    assert line.state == "read"
    board.send("repeat-line", line=line.id)
    assert line.id in {each.id for each in board.ask("radio-queue").waiting}


def test_a_restored_trip_that_had_arrived_is_not_announced_as_coming(board):
    left = board.send("record-departure", unit="Medic 5", hospital="MERCY", patients=[{"category": "red"}])
    board.arrive(left.data.trip, "MERCY")
    board.send("void-entry", entry=left.id, reason="Wrong unit")

    board.send("restore-entry", entry=left.id)

    assert board.radio()[-1].endswith("the patients that Medic 5 brought you count after all.")
