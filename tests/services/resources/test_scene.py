import pytest

from cmed_resources.positions import sheets
from cmed_schemas.messages import ROUTES
from cmed_schemas.problems import Forbidden, Invalid, NotFound, Refused
from tests.services.resources.conftest import HALIFAX
from tests.support.desk import account, ryg


def stage(board, *units, **fields):
    for unit in units:
        board.send("check-in-unit", unit=unit, **{"sent_by": "Plymouth", "crew": 2} | fields)


def states(board):
    return {row.unit: row.state for row in board.ask("staging").items}


def test_units_are_called_up_in_turn_leave_with_a_departure_and_come_back(board):
    stage(board, "Medic 1", "Medic 2")

    assert board.send("call-up-unit").data.unit == "Medic 1"
    board.depart("TOBEY", "red", unit="medic-1")
    assert states(board) == {"Medic 1": "transporting", "Medic 2": "waiting"}

    assert board.send("check-in-unit", unit="MEDIC 1").data.crew == 2
    assert board.send("call-up-unit").data.unit == "Medic 2"


def test_a_unit_that_nobody_asked_for_is_recorded_and_flagged(board):
    stage(board, "Stray 9", sent_by=None)

    assert board.needs_doing("staging") == ["Nobody asked for Stray 9. Find out who sent each, or release it."]


def test_an_unknown_unit_or_an_empty_staging_area_is_explained(board):
    with pytest.raises(Refused, match="No ambulance is waiting"):
        board.send("call-up-unit")
    stage(board, "Medic 1")
    with pytest.raises(NotFound, match="Did you mean Medic 1"):
        board.send("assign-unit", unit="Medic 11", assignment="Triage")


def test_the_ranking_learns_from_staging_how_many_ambulances_there_are(board):
    def rankings(incident):
        return [incident.ranked(color) for color in ("red", "yellow", "green")]

    with_no_fleet_known = rankings(board)
    told_of_two = rankings(board.desk.declare(mode="drill", location=HALIFAX, patients=180, ambulances=2))
    stage(board, "Medic 1", "Medic 2", "Medic 3")
    stage(board, "Bus 1", unit_class="bus")
    board.send("assign-unit", unit="Medic 2", assignment="Treatment")

    assert board.ask("staging").ambulances == 2
    assert rankings(board) == told_of_two != with_no_fleet_known


def test_an_accountability_check_shows_who_has_not_answered_or_is_short(desk, board):
    stage(board, "Medic 1", "Medic 2", "Medic 3")
    board.send("call-accountability")
    board.send("answer-accountability", unit="Medic 1")
    board.send("answer-accountability", unit="Medic 2", crew=1)
    assert board.needs_doing("accountability") == ["Not accounted for: Medic 2."]

    desk.wait(121)
    assert board.needs_doing("accountability") == ["Not accounted for: Medic 2 and Medic 3."]


def test_triage_teams_counts_add_up_to_the_incidents(board):
    board.send("report-triage", team="Car 1", counts={"red": 2})
    board.send("report-triage", team="Car 2", counts={"red": 1, "green": 5})
    board.send("report-triage", team="car 1", counts={"red": 3})

    assert ryg(board.ask("incident").triage) == ryg(board.ask("triage").total) == (4, 0, 5)


def test_teams_counts_that_add_up_past_any_count_leave_the_incident_readable(desk, board):
    board.send("report-triage", team="Car 1", counts={"green": 100_000})
    mistake = board.send("report-triage", team="Car 2", counts={"red": 1, "green": 5})

    assert [ryg(each.triage) for each in desk.ask("open-incidents").items] == [(1, 0, 100_000)]
    board.send("void-entry", entry=mistake.id)
    assert ryg(board.ask("incident").triage) == (0, 0, 100_000)


def test_a_tagged_patient_is_retriaged_and_followed_through_treatment_to_a_trip(board):
    board.send("report-triage", team="Car 1", counts={"yellow": 1})
    board.send("tag-patient", tag="A-1", category="yellow", name="Test Patient", age=40)
    assert board.send("tag-patient", tag="a1", category="red", stage="treatment").data.was == "yellow"
    trip = board.depart("TOBEY", {"category": "red", "tag": "A 1"})

    [row], [aboard] = board.ask("tagged").items, board.row("trips", "TOBEY").patients
    assert (row.trip, row.categories, row.patient.name) == (trip, ("yellow", "red"), "Test Patient")
    assert (aboard.id, aboard.name, aboard.age) == (row.patient.id, "Test Patient", 40)
    assert ryg(board.ask("reconciliation").on_scene) == (0, 0, 0)
    assert board.ask("tagged", by=account("hospital", "TOBEY")).items[0].patient.name is None


def test_the_dead_are_recorded_where_they_lie_and_never_offered_a_destination(desk, board):
    board.send("record-death", place="10 m north of the second coach", description="Gray coat")

    assert board.ask("deaths").items[0].description == "Gray coat"
    assert board.ask("deaths", by=account("observer")).items[0].description is None
    assert "Gray coat" not in board.ask("events").model_dump_json()
    assert "medical-examiner" in [event.data.duty for event in desk.wait(1) if event.type == "duty.raised"]
    assert (board.advice("black").items, len(board.advice("black", "red").warnings)) == ((), 1)


def test_a_helicopter_is_ranked_and_timed_by_its_flight(board):
    board.send("place-landing-zone", location={"text": "School field", "lat": 42.0, "lon": -70.85})
    board.send("fill-worksheet", sheet="mci-52", values={"hazards": "Wires to the east"})
    stage(board, "MedFlight 2", unit_class="helicopter")

    air = board.ask("air")
    pad = next(each for each in air.items if each.hospital == "FALMOUTH")
    assert (
        air.briefing == "Landing zone: School field. Position: 42° 00.00' N, 70° 51.00' W. Hazards: Wires to the east."
    )
    assert (pad.nautical_miles, pad.bearing) == (pytest.approx(29, abs=1), pytest.approx(159, abs=2))

    flown = board.ask("recommendations", patients=[{"category": "red"}], by_air=True)
    assert next(each.travel_minutes for each in flown.items if each.hospital == "FALMOUTH") == pad.flight_minutes
    departure = board.send("record-departure", unit="MedFlight 2", hospital="FALMOUTH", patients=[{"category": "red"}])
    assert departure.data.travel_minutes == pad.flight_minutes


def test_a_new_holder_relieves_the_last_unless_several_may_hold_the_position(board):
    for person in ("Test One", "Test Two"):
        for position in ("staging", "loader"):
            board.send("assign-position", position=position, person=person)

    holding = {
        row.position.id: [each.person for each in row.holders if not each.until] for row in board.ask("positions").items
    }
    assert (holding["staging"], holding["loader"]) == (["Test Two"], ["Test One", "Test Two"])


def test_each_hospitals_radio_operator_has_a_checklist_of_their_own(board):
    tobey = account("hospital", "TOBEY")
    board.send("tick-task", sheet="hospital-operator", task="room", hospital="TOBEY", by=tobey)

    def ticked(reader):
        return [task.id for row in board.ask("positions", by=reader).items for task in row.tasks if task.at]

    assert (ticked(tobey), ticked(account("hospital", "FALMOUTH"))) == (["room"], [])
    with pytest.raises(Forbidden, match="for the role dispatcher"):
        board.send("tick-task", sheet="net-control", task="accept", by=account("scene"))


def test_a_worksheets_row_is_added_amended_and_checked(board):
    job = {"sheet": "mci-2", "table": "jobs"}
    row = board.send("fill-worksheet", **job, values={"number": 1, "problem": "Under seats", "start": "now"}).data.row
    board.send("fill-worksheet", **job, row=row, values={"complete": "905", "problem": ""})

    [filled] = board.ask("worksheets", sheet="mci-2").items[0].tables["jobs"]
    assert filled.values == {"number": "1", "start": "14:50", "complete": "09:05"}
    with pytest.raises(Invalid, match="24-hour clock"):
        board.send("fill-worksheet", **job, values={"start": "soon"})
    with pytest.raises(Invalid, match="Its tables are: jobs and special"):
        board.send("fill-worksheet", sheet="mci-2", values={"problem": "Under seats"})


def test_there_are_thirteen_worksheets_and_every_tool_that_is_named_exists():
    positions, worksheets = sheets.positions().values(), sheets.worksheets()

    assert len(worksheets) == 13
    assert {view for each in (*positions, *worksheets.values()) for view in each.views} <= ROUTES.keys()
    assert {sheet for each in positions for sheet in each.worksheets} <= worksheets.keys()
    assert not worksheets.keys() & sheets.positions().keys()
