import pytest

from tests.support.desk import account
from tests.support.refusals import refusal


def waiting_for(board):
    return [each.hospital for each in board.ask("updates").items[0].recipients if not each.acknowledged_at]


def test_an_important_update_is_acknowledged_by_each_recipient_and_the_board_shows_who_has_not(desk):
    board = desk.declare(sectors=["hills"])
    update = board.send("announce-update", kind="hazard", text="A second device").data.update
    assert "Hazard warning: A second device. Acknowledge" in board.radio()[-1]

    board.send("acknowledge-update", update=update, hospital="MERCY", by=account("hospital", "MERCY"))
    assert (waiting_for(board), board.needs_doing("updates")) == (["ALP", None], [])
    desk.wait(120)
    assert board.needs_doing("updates") == [
        "Hazard warning not acknowledged by Alpine Hospital and the scene. Call them."
    ]

    board.send("acknowledge-update", update=update, by=account("scene"))
    first = board.send("acknowledge-update", update=update, hospital="ALP")
    assert board.send("acknowledge-update", update=update, hospital="ALP") == first
    assert board.needs_doing("updates") == []


def test_the_scene_need_not_acknowledge_its_own_update(desk):
    board = desk.declare(sectors=["hills"])
    board.send("announce-update", text="Stage on Pier 2", by=account("scene"))

    assert waiting_for(board) == ["ALP", "MERCY"]


def test_a_plume_with_no_patients_warns_the_hospitals_in_its_way_and_asks_for_no_counts(desk):
    board = desk.declare(type="hazmat", patients=0, sectors=["hills"])
    board.send("announce-update", kind="plume", text="Shut the air intakes", hospitals=["CORNER"])
    for hospital in ("ALP", "MERCY", "CORNER"):
        board.send("acknowledge-alert", hospital=hospital)

    assert waiting_for(board) == ["CORNER"]
    assert "No patients are expected." in board.radio()[0]
    assert "red, yellow" not in board.radio()[0]
    assert (desk.wait(3600), board.needs_doing("capacity")) == ([], [])


def test_hospitals_are_still_updated_after_the_closing(board):
    board.send("close-incident")

    assert board.send("announce-update", text="The powder was a pesticide").late
    assert "pesticide" in board.radio()[-1]


@pytest.mark.parametrize(
    ("fields", "instead"),
    [
        ({"hospital": "MERCY"}, "Choose one of those that it lists"),
        ({"hospital": "ALP", "by": account("scene")}, "Leave out the hospital"),
        ({"by": account("hospital", "ALP")}, "acts for ALP only"),
    ],
)
def test_nobody_acknowledges_for_another(board, fields, instead):
    update = board.send("announce-update", text="Road shut", hospitals=["ALP"]).data.update

    assert instead in refusal(board, "acknowledge-update", update=update, **fields)
