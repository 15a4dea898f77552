import pytest

from cmed_schemas.access import Account, Role
from tests.support.desk import Desk, account, ryg
from tests.support.refusals import refusal

AIRPORT = {"text": "Sonoma County Airport", "lat": 38.5090, "lon": -122.8130}
NAMES = {"nurse": "Test Nurse", "physician": "Test Physician"}


@pytest.fixture
def desk():
    return Desk("north-coast")


@pytest.fixture
def board(desk):
    return desk.declare(location=AIRPORT, patients=5, by=account("scene"))


@pytest.fixture
def called(board):
    nurse = account("hospital", "MEMORIAL")
    board.send("activate-base", by=nurse, hospital="MEMORIAL", immediate=2, call_back_minutes=10)
    return board


@pytest.fixture
def planned(called):
    called.report("SUTTER", yellow=3)
    called.send("decline-patients", hospital="KAISER", reason="Scanner down")
    called.report("MEMORIAL", red=2)
    called.send("plan-transport", counts={"MEMORIAL": {"red": 2}, "SUTTER": {"yellow": 3}})
    return called


def test_the_poll_goes_nearest_first_and_keeps_why_a_hospital_can_take_nobody(called):
    minutes = [row.travel_minutes for row in called.ask("base").items]
    assert minutes == sorted(minutes)
    assert called.needs_doing("base") == ["Poll Sutter Santa Rosa Regional Hospital next."]

    called.send("decline-patients", hospital="SUTTER", reason="No neuro")

    assert called.needs_doing("base") == ["Poll Kaiser Santa Rosa next."]
    assert (called.row("base", "SUTTER").note, ryg(called.row("base", "SUTTER").reported)) == ("No neuro", (0, 0, 0))


@pytest.mark.parametrize(
    ("size_up", "room", "enough"),
    [
        ({"patients": 5}, (2, 3, 0), True),
        ({"patients": 5}, (2, 2, 0), False),
        ({"patients": 5}, (1, 9, 9), False),
        ({"triage": {"red": 2, "yellow": 3}}, (2, 0, 9), False),
        ({"triage": {"red": 2, "yellow": 3}}, (5, 0, 0), True),
        ({"triage": {"red": 2, "yellow": 6}}, (2, 3, 0), False),
        ({"triage": {"red": 2, "yellow": 2, "black": 1}}, (2, 2, 0), True),
    ],
)
def test_there_is_enough_only_when_every_category_has_a_place(called, size_up, room, enough):
    called.send("update-incident", **size_up)
    called.report("MEMORIAL", *room)

    assert called.ask("base").enough is enough


def test_once_there_is_enough_no_other_hospital_is_chased(desk, called):
    called.report("MEMORIAL", 2, 3)

    assert (desk.wait(590), called.needs_doing("roll-call"), called.needs_doing("base")) == ([], [], [])


def test_the_call_back_has_a_clock(desk, called):
    desk.wait(599)
    assert called.ask("base").step == 1
    desk.wait(1)
    assert called.ask("base").step == 2
    assert "The scene is due to call back" in called.needs_doing("base")[-1]


def test_every_polled_hospital_is_told_its_count_zero_included(planned):
    assert "Kaiser Santa Rosa, expect no patients." in planned.radio()[-1]
    assert "Petaluma" not in planned.radio()[-1]
    assert "Tell Kaiser Santa Rosa to expect nobody." in planned.needs_doing("base")
    assert len(planned.needs_doing("base")) == 3


def test_a_new_plan_is_told_again_only_where_it_differs(planned):
    for hospital in ("SUTTER", "KAISER", "MEMORIAL"):
        planned.send("confirm-count", hospital=hospital)
    assert planned.ask("base").step == 3

    planned.send("plan-transport", counts={"MEMORIAL": {"red": 2, "yellow": 3}})

    assert [each.hospital for each in planned.ask("base").attention] == ["SUTTER", "MEMORIAL"]


def test_the_final_review_keeps_both_names_and_leads_to_the_closing(planned):
    planned.depart("MEMORIAL", "red", "red")

    review = planned.send("review-transports", reason="Kaiser's line is down", **NAMES)

    view = planned.ask("base")
    assert (view.step, view.nurse, view.physician, ryg(review.data.counts)) == (4, *NAMES.values(), (2, 0, 0))
    assert view.offers[0] == "close-incident"


def test_an_ambulances_brief_report_reaches_its_hospital_only_and_stays_out_of_the_log(desk, called):
    trip = called.depart("SUTTER", "red")
    called.send("report-en-route", by=account("scene"), trip=trip, mechanism="Ejected", vitals="Systolic 80")

    def brief(reader):
        return called.ask("trips", by=reader).items[0].brief

    assert brief(account("hospital", "SUTTER")).vitals == "Systolic 80"
    assert not any(each and each.vitals for each in (brief(account("hospital", "KAISER")), brief(account("observer"))))
    assert "Systolic" not in "".join([*(entry.event.model_dump_json() for entry in desk.log), *called.radio()])
    assert "takes its report" in refusal(
        called, "report-en-route", by=account("hospital", "KAISER"), trip=trip, vitals="x"
    )


def test_a_link_cannot_make_its_holder_the_coordinator(board):
    link = Account(name="link:MEMORIAL", role=Role.HOSPITAL, hospital="MEMORIAL", incident=board.id)

    assert "Sign in" in refusal(board, "activate-base", by=link, hospital="MEMORIAL", call_back_minutes=5)


@pytest.mark.parametrize(
    ("stage", "command", "fields", "instead"),
    [
        ("board", "activate-base", {"hospital": "SUTTER", "call_back_minutes": 5}, "Call Adventist Health Ukiah"),
        ("board", "plan-transport", {"counts": {}}, "Do step 1"),
        ("called", "plan-transport", {"counts": {}}, "Enter what each can take first"),
        ("called", "confirm-count", {"hospital": "SUTTER"}, "Do step 2"),
        ("called", "review-transports", NAMES, "Do step 2"),
        ("called", "close-incident", {}, "step 3, review-transports"),
        (
            "called",
            "activate-base",
            {"hospital": "QUEEN", "call_back_minutes": 5, "by": account("hospital", "QUEEN")},
            "Ask its nurse to hand over",
        ),
        ("planned", "confirm-count", {"hospital": "PETALUMA"}, "Add it to the plan"),
        ("planned", "review-transports", NAMES, "even if that is zero"),
        ("planned", "review-transports", NAMES | {"by": account("scene")}, "for the role dispatcher"),
    ],
)
def test_a_step_out_of_order_or_by_the_wrong_role_says_what_to_do(request, stage, command, fields, instead):
    assert instead in refusal(request.getfixturevalue(stage), command, **fields)


def test_beds_that_another_incident_has_filled_are_not_enough(desk, board):
    board.report("UKIAH", 2, 2, 2)
    board.report("HOWARD", 1, 1, 2)
    board.depart("UKIAH", "red", "red", "yellow", "yellow", "green")
    board.depart("HOWARD", "red", "yellow", "green", unit="Medic 2")
    second = desk.declare(location={"text": "Willits"}, patients=8)

    second.send("activate-base", hospital="UKIAH", immediate=3, call_back_minutes=10)

    view = second.ask("base")
    assert (ryg(view.room), view.enough, view.step) == ((0, 0, 2), False, 1)


def test_a_plan_for_more_than_there_are_or_than_were_offered_is_doubted_and_flagged(planned):
    counts = {"MEMORIAL": {"red": 9}, "KAISER": {"red": 5}}

    asked = refusal(planned, "plan-transport", counts=counts, strict=True)

    assert "The plan is for 14 patients, and the scene has 5." in asked
    assert "Kaiser Santa Rosa has room for nobody, and gets 5 red." in asked
    assert len(planned.send("plan-transport", counts=counts).data.warnings) == 3
