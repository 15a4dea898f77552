import pytest

CONTAMINATED = {"category": "yellow", "needs": ["decon"]}


@pytest.fixture
def board(board):
    for hospital in ("CORNER", "MERCY", "STATE", "KIDS", "ALP"):
        board.report(hospital, red=2, yellow=4, green=10)
    return board


def test_reds_go_to_trauma_centers_and_greens_to_the_nearest(board):
    assert board.ranked("red")[:2] == ["MERCY", "STATE"]
    assert board.ranked("green")[0] == "CORNER"


def test_nobody_is_sent_past_capacity_while_suitable_room_is_near(board):
    for _ in range(4):
        board.depart(board.ranked("red")[0], "red")

    assert board.available("MERCY")[0] == board.available("STATE")[0] == 0


def test_a_need_outweighs_a_few_minutes(board):
    assert board.ranked({"category": "red", "needs": ["burn"]})[0] == "STATE"


def test_a_childrens_hospital_takes_children_first_and_adults_last(board):
    assert board.ranked({"category": "red", "age": 6})[0] == "KIDS"
    assert board.ranked("red")[-1] == "KIDS"


def test_only_a_closure_or_contamination_excludes(board):
    board.send("close-hospital", hospital="STATE", reason="No power")

    advice = board.advice(CONTAMINATED)

    assert [choice.hospital for choice in advice.items] == ["MERCY"]
    assert {each.hospital: each.reason for each in advice.excluded} == {
        "STATE": "closed: No power",
        **dict.fromkeys(["ALP", "KIDS", "CORNER"], "cannot decontaminate"),
    }


def test_when_nobody_can_decontaminate_the_open_hospitals_are_ranked_under_a_warning(board):
    for hospital in ("MERCY", "STATE"):
        board.report(hospital, capabilities={"decon": False})

    advice = board.advice(CONTAMINATED)

    assert len(advice.items) == 5
    assert advice.warnings[0].startswith("No open hospital can decontaminate.")


def test_the_reasons_can_be_read_aloud(board):
    assert board.advice({"category": "red", "needs": ["neuro"]}).items[0].reasons == (
        "8 minutes away",
        "room for 2 red",
        "level 1 trauma center",
        "has neurosurgery",
    )


def test_without_coordinates_travel_is_left_out_and_the_advice_says_so(desk):
    advice = desk.declare(mode="drill", location={"text": "Somewhere"}).advice("red")

    assert advice.warnings == ("The scene has no coordinates, so travel is left out.",)
    assert {choice.travel_minutes for choice in advice.items} == {None}


def test_advice_records_nothing(desk, board):
    before = len(desk.log)
    board.advice("red")

    assert len(desk.log) == before
