import pytest

from cmed_model.travel import straight_km
from cmed_schemas.features.region.file import Region
from cmed_schemas.problems import Forbidden, Invalid, NotFound, Refused
from tests.services.resources.conftest import HALIFAX, control_point
from tests.support.desk import Board, Desk, account, region_file

PLYMOUTH = control_point("plymouth")
HELD = Region.model_validate(region_file("southeast-ma")).resources


def ask(board, **fields):
    return board.send("request-trailer", by=account("scene"), agency="Halifax Fire", **fields).data


def send(board, **fields):
    return board.send("dispatch-trailer", **fields).data.asset


def offered(board):
    return [offer.id for offer in board.ask("resources").requests[-1].choices]


def bring(board, trailer):
    for step in ("acknowledged", "en-route", "on-scene"):
        board.send("advance-trailer", trailer=trailer, step=step)


def test_the_region_has_the_policys_five_trailers_and_four_control_points():
    assert {each.id for each in HELD.trailers if not each.reserved} == {
        "duxbury",
        "dighton",
        "new-bedford",
        "north-attleborough",
        "wareham",
    }
    assert [each.id for each in HELD.districts] == ["barnstable", "plymouth", "bristol", "norfolk"]


def test_each_town_is_offered_the_closest_trailer_in_service_that_the_policy_allows(desk):
    desk.send("service-trailer", trailer="dighton", in_service=False)
    for town in HELD.towns:
        board = desk.declare(location={"text": "The green", **town.location.model_dump()})
        request = ask(board)
        on_the_cape = town.county in {"Barnstable", "Dukes", "Nantucket"}
        allowed = [each for each in HELD.trailers if each.id != "dighton" and (on_the_cape or not each.reserved)]

        assert (request.town, request.district) == (town.name, "barnstable" if on_the_cape else town.county.lower())
        assert offered(board)[0] == min(allowed, key=lambda each: straight_km(each.location, town.location)).id
        board.send("close-incident")


def test_a_request_is_filled_in_from_the_incident(board):
    board.send("report-methane", staging="The school car park", hazards="Diesel", access="Route 106 is shut")

    request = ask(board, channel="Fireground 2")

    assert (request.type, request.level, request.patients, request.count) == ("trauma", 4, 180, 2)
    assert (request.respond_to, request.information) == ("The school car park", "Diesel; Route 106 is shut")
    assert (ask(board).channel, ask(board).count) == ("Fireground 2", 1)


def test_a_service_that_no_fire_department_runs_asks_through_its_local_one(board):
    with pytest.raises(Invalid, match="asks through its local one"):
        ask(board, fire_department=False)

    assert ask(board, fire_department=False, through="Halifax Fire").through == "Halifax Fire"


def test_an_unknown_town_gets_the_nearest_spellings(board):
    with pytest.raises(NotFound, match="Did you mean Taunton"):
        ask(board, town="Tanton")

    assert ask(board, town="north attleboro, MA").town == "North Attleborough"


def test_a_control_point_hears_of_its_own_districts_incidents_and_nothing_about_patients(desk, board):
    board.depart("TOBEY", "red")
    [notice] = [event for event in desk.wait(1) if event.type == "district.notified"]

    assert (notice.is_for(PLYMOUTH), notice.is_for(control_point("bristol"))) == (True, False)
    assert [entry.event.type for entry in desk.log if entry.event.is_for(PLYMOUTH)] == ["region.applied", notice.type]
    assert [view.incident for view in desk.ask("control-point", by=PLYMOUTH).items] == [board.id]
    assert desk.ask("control-point", by=control_point("bristol")).items == ()
    with pytest.raises(Forbidden):
        board.ask("trips", by=PLYMOUTH)
    with pytest.raises(Forbidden, match="Ask Plymouth County Communications"):
        board.send("stand-by-trailer", by=control_point("bristol"))


def test_the_host_and_the_regional_director_are_told_and_the_checklist_fills_itself_in(board):
    ask(board)
    send(board, by=PLYMOUTH)

    assert {"duxbury", "director"} <= {row.contact for row in board.ask("notices").items}
    assert next(row.state for row in board.ask("duties").items if row.duty == "trailers") == "done"
    assert "Duxbury Fire trailer is dispatched" in board.radio()[-1]


def test_a_host_that_declines_or_stays_silent_brings_up_the_next_closest(desk, board):
    ask(board, count=1)
    board.send("advance-trailer", trailer=send(board), step="declined", reason="No tow vehicle")
    second = send(board)

    assert [event.data.step for event in desk.wait(180) if event.type == "trailer.progressed"] == ["silent"]
    assert {"duxbury", second}.isdisjoint(offered(board))
    assert board.needs_doing("resources")[0].startswith("1 trailer wanted")


def test_a_request_that_nobody_fills_and_an_overdue_trailer_raise_an_alarm(desk, board):
    ask(board)
    board.send("advance-trailer", trailer=send(board), step="acknowledged")
    desk.wait(3600)

    attention = board.ask("resources").attention
    assert [item.urgency for item in attention] == ["now", "now"]
    assert attention[1].text == "Telephone Duxbury Fire on 508-555-0170. It is overdue."


def test_two_incidents_never_get_the_same_trailer_and_a_drill_takes_no_real_one(desk, board):
    other, drill = desk.declare(location=HALIFAX), desk.declare(location=HALIFAX, mode="drill")
    for each in (drill, board, other):
        ask(each, count=1)

    assert (send(drill), send(board)) == ("duxbury", "duxbury")
    with pytest.raises(Refused, match="is at another incident"):
        send(other, trailer="duxbury")
    drill.send("service-trailer", trailer="wareham", in_service=False)
    assert all(row.in_service for row in desk.ask("control-point").trailers)


def test_the_capes_trailers_go_through_barnstable(board):
    ask(board)

    with pytest.raises(Refused, match="through Barnstable County Communications"):
        send(board, trailer="sandwich")


def test_a_trailer_is_released_cleared_and_restocked_also_after_the_closing(desk, board):
    ask(board, count=1)
    bring(board, send(board))
    board.send("release-trailer", trailer="duxbury", by=account("scene"))
    board.send("close-incident")
    assert board.id in desk.state.live_keys(desk.now)

    board.send("clear-trailer", trailer="duxbury", in_service=False, supplies_used={"Blankets": 40}, by=PLYMOUTH)
    row = desk.ask("control-point", by=PLYMOUTH).trailers[0]
    assert (row.in_service, row.incident, row.to_restock) == (False, None, {"Blankets": 40})
    assert board.ask("timeline").items[-1].text == "Duxbury Fire trailer cleared, out of service. Used: 40 Blankets."

    desk.send("service-trailer", trailer="duxbury", by=PLYMOUTH)
    assert desk.ask("control-point").trailers[0].in_service


@pytest.mark.parametrize(
    ("command", "fields", "advice"),
    [
        ("advance-trailer", {"trailer": "duxbury", "step": "on-scene"}, "Its next step is acknowledged"),
        ("advance-trailer", {"trailer": "wareham", "step": "acknowledged"}, "must send it first"),
        ("clear-trailer", {"trailer": "duxbury", "in_service": True}, "release-trailer first"),
        ("service-trailer", {"trailer": "duxbury"}, "Clear it first"),
        ("dispatch-trailer", {}, "request-trailer first"),
    ],
)
def test_a_step_out_of_order_says_what_to_do_and_changes_nothing(desk, board, command, fields, advice):
    ask(board, count=1)
    send(board)
    before = len(desk.log)

    with pytest.raises(Refused, match=advice):
        board.send(command, **fields)
    assert len(desk.log) == before


def test_a_region_that_has_run_out_asks_its_neighbor(desk, board):
    boston = Desk("boston")
    desk.hear(boston)
    ask(board, count=6)
    for _ in range(5):
        send(board)
    assert board.needs_doing("resources") == ["1 trailer wanted, and none is left. Ask a neighboring region."]

    assert ask(board, region="boston").count == 1
    boston.hear(desk)
    assert [each.id for each in boston.ask("open-incidents").items] == [board.id]
    assert send(Board(boston, board.id)) == "quincy"
    desk.hear(boston)
    bring(board, "quincy")
    boston.hear(desk)

    assert (board.ask("resources").items[-1].id, board.needs_doing("resources")) == ("boston:quincy", [])
    assert {row.id: row.incident for row in boston.ask("control-point").trailers}["quincy"] == board.id


def test_a_dispatch_can_name_its_request_and_reminds_of_the_director(board):
    ask(board, count=1)
    later = ask(board, count=1, respond_to="The north gate")

    sent = board.send("dispatch-trailer", by=PLYMOUTH, request=later.request).data

    assert sent.respond_to == "The north gate"
    assert board.ask("resources").items[0].also_tell == ("The regional EMS director, 508-555-0190",)
    with pytest.raises(Refused, match="No request"):
        board.send("dispatch-trailer", request=later.request)


def test_a_trailer_can_be_cleared_and_restocked_from_its_row_after_the_closing(board):
    ask(board, count=1)
    trailer = send(board)
    board.send("close-incident", reason="It is over")

    assert board.ask("resources", by=PLYMOUTH).items[0].offers == ("clear-trailer",)
    assert board.ask("resources", by=account("scene")).items[0].offers == ()
    board.send("clear-trailer", trailer=trailer, in_service=False)
    assert board.ask("resources", by=PLYMOUTH).items[0].offers == ("service-trailer",)
