import pytest

from tests.support.desk import Desk, account, patients, ryg
from tests.support.refusals import refusal

SQUARE = {"text": "Fountain Square", "lat": 39.1016, "lon": -84.5125}
ISLAND = {"text": "Kings Island", "lat": 39.3440, "lon": -84.2680}
CENTRAL = ("CHRI", "CHMC", "VETS", "GSAM", "UCMC")
SCENE = account("scene")


@pytest.fixture
def desk():
    return Desk("cincinnati")


@pytest.fixture
def board(desk):
    return desk.declare(location=SQUARE, sectors=["central"])


def propose(board, **fields):
    return board.send("propose-destination", by=SCENE, unit="Squad 1", patients=patients("red"), **fields).data.proposal


def test_the_net_goes_to_net_control_and_back_each_time_with_an_acceptance(desk, board):
    board.send("hand-over-net", to="net-control")
    assert board.ask("net").desk == "dispatch"
    desk.wait(120)
    assert board.needs_doing("net") == ["The net is offered to Net Control, which has not taken it. Telephone it."]

    board.send("take-net", operator="Test Operator")
    assert (board.ask("net").desk, board.ask("net").operator) == ("net-control", "Test Operator")
    board.send("hand-over-net", to="dispatch")
    board.send("take-net")
    assert board.radio()[-1].endswith("the net is back with dispatch.")


def test_an_offer_that_nobody_takes_can_be_withdrawn(board):
    board.send("hand-over-net", to="net-control")

    assert board.send("hand-over-net", to="dispatch").data.withdrawn
    assert (board.ask("net").offered_to, board.needs_doing("net")) == (None, [])


def test_net_control_concurs_with_a_proposed_destination(board):
    proposal = propose(board, hospital="UCMC")
    assert board.needs_doing("proposals")[0].startswith("Squad 1 is ready with 1 red. Concur with")

    assert board.send("answer-proposal", proposal=proposal).data.concurred
    assert "Scene, concur, Squad 1 to" in board.radio()[-1]
    board.depart("UCMC", "red", unit="squad 1")
    assert board.ask("proposals").items == ()


def test_another_destination_takes_a_reason_and_leaving_against_it_is_flagged(board):
    proposal = propose(board, hospital="UCMC")

    assert "Give the scene the reason" in refusal(board, "answer-proposal", proposal=proposal, hospital="GSAM")
    board.send("answer-proposal", proposal=proposal, hospital="GSAM", reason="Its theatres are full")
    assert board.radio()[-1].endswith("Its theatres are full.")
    board.depart("UCMC", "red", unit="Squad 1")
    assert "Net Control had named Good Samaritan" in board.ask("trips").items[0].warnings[0]


def test_a_departure_ends_the_proposal_however_its_unit_is_written(board):
    board.send("answer-proposal", proposal=propose(board, hospital="GSAM"))
    board.depart("UCMC", "red", unit="SQUAD-1")

    assert board.ask("proposals").items == ()
    assert "Net Control had named Good Samaritan" in board.ask("trips").items[0].warnings[0]


def test_the_scene_can_pass_the_choice_to_net_control(board):
    board.send("set-decider", by=SCENE, decider="net-control")
    proposal = propose(board)

    assert board.radio()[-1].endswith("Scene, Net Control will give destinations.")
    assert "is required" in refusal(board, "answer-proposal", proposal=proposal)
    assert board.send("answer-proposal", proposal=proposal, hospital="UCMC").data.destination == "UCMC"


def test_net_control_does_not_concur_with_a_closed_hospital_by_accident(board):
    proposal = propose(board, hospital="UCMC")
    board.send("close-hospital", hospital="UCMC", reason="Flooded")

    assert "closed: Flooded. Name another" in refusal(board, "answer-proposal", proposal=proposal)


def test_a_vehicle_is_relayed_to_a_hospital_that_did_not_hear(board):
    trip = board.depart("UCMC", "red", unit="Squad 1")
    said = len(board.radio())

    board.send("relay-inbound", trip=trip)

    assert "Squad 1" in board.radio()[said]
    board.send("acknowledge-inbound", trip=trip, hospital="UCMC")
    assert "Nothing need be relayed" in refusal(board, "relay-inbound", trip=trip)


def test_a_unit_that_left_before_the_net_opened_is_logged_with_its_own_time(desk, board):
    left = desk.ago(300)
    board.depart("UCMC", "red", at=left)

    [trip] = board.ask("trips").items
    assert (trip.before_net, trip.departed_at) == (True, left)


def test_each_scene_has_its_own_travel_times_and_its_own_waiting_patients(board):
    board.send("add-scene", scene="North", location=ISLAND)
    board.send("report-waiting", scene="north", counts={"red": 2, "green": 5})
    assert board.radio()[-1].endswith("still waiting at North: 2 red, 5 green.")
    board.send("report-waiting", counts={"red": 1})

    board.depart("UCMC", "red", scene="NORTH")
    board.depart("UCMC", "red", "red", unit="Squad 2")

    assert {row.scene: ryg(row.waiting) for row in board.ask("scenes").items} == {None: (0, 0, 0), "North": (1, 0, 5)}
    far, near = (trip.expected_at - trip.departed_at for trip in board.ask("trips").items)
    assert far > 2 * near


def test_late_counts_are_chased_once_and_again_after_each_fresh_request(desk, board):
    board.send("acknowledge-alert", hospital="VETS")
    for hospital in set(CENTRAL) - {"VETS"}:
        board.report(hospital, red=1)

    assert desk.wait(599) == []
    assert [each.data.hospital for each in desk.wait(1)] == ["VETS"]
    assert desk.wait(900) == []

    board.send("request-counts", hospitals=["UCMC", "GSAM"])
    assert "Fresh counts, please, within 5 minutes" in board.radio()[-1]
    board.report("UCMC", red=1)
    assert [each.data.hospital for each in desk.wait(300)] == ["GSAM"]


def test_the_burn_center_on_standby_joins_the_roll_and_takes_only_burns(desk, board):
    burnt = {"category": "red", "age": 6, "needs": ["burn"]}
    assert "SHRI" not in board.ranked(burnt)

    board.send("request-standby", by=SCENE, hospital="SHRI", patients=6)

    assert "Shriners Burns Hospital, this is Net Control. Stand by for about 6 patients" in board.radio()[-1]
    assert ("SHRI" in board.ranked(burnt), "SHRI" in board.ranked("red")) == (True, False)
    desk.wait(120)
    assert board.row("roll-call", "SHRI").state == "phone"


def test_a_participant_is_on_the_roll_but_is_no_destination_and_gives_no_counts():
    desk = Desk(participants=[{"id": "BLOOD", "name": "Blood Center", "always": True}])
    board = desk.declare()
    board.send("acknowledge-alert", hospital="BLOOD")

    assert board.row("roll-call", "BLOOD").participant
    assert "BLOOD" not in board.ranked("green")
    assert "counts.reminded" not in {each.type for each in desk.wait(600)}


def test_a_hospital_with_only_a_telephone_is_on_the_list_at_once_and_never_called_by_radio():
    desk = Desk(hospitals=[{"id": "FAR", "name": "Far Hospital", "telephone_only": True, "phone": "555-0100"}])
    board = desk.declare()
    desk.wait(0)

    assert board.needs_doing("roll-call")[0].endswith("It has no radio.")
    assert "Far Hospital" not in " ".join(board.radio())


def test_the_closing_sequence_ends_with_dispatch_closing_the_net(board):
    board.send("hand-over-net", to="net-control")
    board.send("take-net")
    trip = board.depart("UCMC", "red")
    board.send("record-closing-step", by=SCENE, step="scene-clear")
    assert "send your totals by color" in board.radio()[-1]
    board.send("record-closing-step", step="logs-agreed")

    assert "Record the arrival first" in refusal(board, "record-closing-step", step="all-received")
    board.arrive(trip, "UCMC")
    board.send("report-totals", hospital="UCMC", counts={"red": 1})
    assert "First record all-received" in refusal(board, "close-incident")
    board.send("record-closing-step", step="all-received")
    assert "Hand the net back" in board.needs_doing("net")[0]
    board.send("hand-over-net", to="dispatch")
    board.send("take-net")
    assert board.needs_doing("net") == ["Every step is done. Close the net."]


@pytest.mark.parametrize("arrives", [True, False])
def test_a_unit_on_the_road_at_the_closing_is_awaited_until_it_arrives_or_for_two_hours(desk, board, arrives):
    trip = board.depart("GSAM", "yellow")
    board.send("close-incident", reason="The scene is clear")

    def late_at(hospital):
        return [each.id for each in desk.ask("open-incidents", by=account("hospital", hospital)).late]

    desk.wait(7100)
    assert (late_at("GSAM"), late_at("UCMC")) == ([board.id], [])
    if arrives:
        board.send("record-arrival", trip=trip, hospital="GSAM")
    else:
        desk.wait(101)
    assert late_at("GSAM") == []


def test_a_late_victim_is_told_only_to_its_hospital(desk, board):
    board.send("close-incident")
    board.depart("GSAM", "yellow")

    def late_at(hospital):
        return [each.id for each in desk.ask("open-incidents", by=account("hospital", hospital)).late]

    assert (late_at("GSAM"), late_at("UCMC")) == ([board.id], [])
    assert "All hospitals" not in board.radio()[-1]
    assert "Good Samaritan" in board.radio()[-1]


@pytest.mark.parametrize(
    ("command", "fields", "instead"),
    [
        ("take-net", {}, "hand-over-net first"),
        ("hand-over-net", {"to": "dispatch"}, "Offer it to the other desk"),
        ("hand-over-net", {"to": "net-control", "by": SCENE}, "for the role dispatcher"),
        ("propose-destination", {"unit": "A1", "patients": patients("red")}, "set-decider"),
        ("answer-proposal", {"proposal": "none"}, "redirect the unit instead"),
        ("report-waiting", {"counts": {}, "scene": "North"}, "add-scene"),
        ("request-counts", {"hospitals": ["ATRI"]}, "request-standby"),
        ("record-closing-step", {"step": "logs-agreed"}, "First record scene-clear"),
        ("record-closing-step", {"step": "demobilised"}, "one of this region's"),
        ("record-closing-step", {"step": "all-received", "by": SCENE}, "Ask it to record that"),
    ],
)
def test_a_step_out_of_order_or_by_the_wrong_role_says_what_to_do(board, command, fields, instead):
    assert instead in refusal(board, command, **fields)
