import pytest

from cmed_schemas.problems import Refused
from tests.support.desk import account, ryg

NAMED = {"category": "red", "name": "Test Patient", "complaint": "Crushed pelvis", "tag": "T-1"}


def test_any_vehicle_is_a_unit_and_no_identity_field_is_required(board):
    board.depart("MERCY", "green", unit="Police car 12")

    assert [(trip.unit, trip.state) for trip in board.ask("trips").items] == [("Police car 12", "en-route")]


def test_sending_to_a_closed_hospital_takes_a_reason_and_is_flagged(board):
    board.send("close-hospital", hospital="MERCY", reason="No power")
    with pytest.raises(Refused, match="No power"):
        board.depart("MERCY", "red")

    board.depart("MERCY", "red", reason="Airway lost")

    assert board.row("trips", "MERCY").warnings == ("Mercy Medical Center was closed.",)


def test_an_arrival_is_never_refused_and_moves_the_trip(board):
    trip = board.depart("MERCY", "red")
    board.send("close-hospital", hospital="STATE", reason="No power")
    board.arrive(trip, "STATE", by=account("hospital", "STATE"))

    assert board.row("capacity", "MERCY").en_route.total == 0
    assert board.row("capacity", "STATE").received.red == 1
    assert "Mercy Medical Center, Medic 1 has gone to State University Hospital" in board.radio()[-1]


def test_a_second_arrival_gets_the_event_that_stands(board):
    trip = board.depart("MERCY", "red")

    assert board.arrive(trip, "MERCY").id == board.arrive(trip, "MERCY").id


def test_a_redirected_unit_shows_only_at_its_new_hospital_and_each_acknowledges(desk, board):
    trip = board.depart("MERCY", "red")
    board.send("acknowledge-inbound", trip=trip, hospital="MERCY")
    board.send("redirect-unit", trip=trip, hospital="STATE")
    desk.wait(121)

    assert [board.row("capacity", each).en_route.red for each in ("MERCY", "STATE")] == [0, 1]
    assert board.needs_doing("trips") == [
        "Tell Mercy Medical Center that Medic 1 is no longer coming.",
        "Tell State University Hospital that Medic 1 is coming with 1 red.",
    ]

    for hospital in ("MERCY", "STATE"):
        board.send("acknowledge-inbound", trip=trip, hospital=hospital)
    assert board.needs_doing("trips") == []


def test_a_unit_that_has_arrived_cannot_be_redirected(board):
    trip = board.depart("MERCY", "red")
    board.arrive(trip, "MERCY")

    with pytest.raises(Refused, match="already arrived"):
        board.send("redirect-unit", trip=trip, hospital="STATE")


def test_an_overdue_unit_raises_an_alarm(desk, board):
    board.send("acknowledge-inbound", trip=board.depart("MERCY", "red"), hospital="MERCY")
    desk.wait(25 * 60)

    assert board.needs_doing("trips") == ["Medic 1 is overdue at Mercy Medical Center. Find out where it is."]


def test_a_closure_flags_the_units_on_their_way_there(board):
    board.depart("MERCY", "red")
    board.send("close-hospital", hospital="MERCY", reason="No power")

    assert board.needs_doing("trips") == [
        "Medic 1 is on its way to Mercy Medical Center, which has closed. Redirect it."
    ]


def test_a_repeated_tag_is_flagged_and_still_recorded(board):
    board.depart("MERCY", NAMED)
    board.depart("STATE", {"category": "red", "tag": "t 1"}, unit="Medic 2")

    assert board.row("trips", "STATE").warnings == ("Tag t 1 is also on Medic 1.",)


def test_an_offline_client_may_choose_a_trips_id_once(board):
    assert board.depart("MERCY", "red", trip="mine") == "mine"

    with pytest.raises(Refused, match="already a trip mine"):
        board.depart("MERCY", "red", trip="mine")


def test_a_correction_changes_the_counts_and_keeps_the_name(board):
    trip = board.depart("MERCY", NAMED)
    [patient] = board.row("trips", "MERCY").patients
    board.send("correct-trip", trip=trip, patients=[{"id": patient.id, "category": "yellow"}, {"category": "green"}])

    row = board.row("trips", "MERCY")
    assert (ryg(row.counts), row.patients[0].name) == ((0, 1, 1), "Test Patient")


def test_a_tagged_patient_whom_a_correction_adds_keeps_their_record(board):
    tagged = board.send("tag-patient", **NAMED).data.patient
    trip = board.depart("MERCY", "green")
    board.send("correct-trip", trip=trip, patients=[{"category": "red", "tag": "t1"}])

    [row] = board.ask("patients").items
    assert (row.id, row.name, row.whereabouts) == (tagged.id, "Test Patient", "en-route")


def test_correcting_a_transfer_neither_adds_a_warning_nor_drops_one(board):
    board.arrive(board.depart("MERCY", NAMED), "MERCY")
    left = board.send("record-transfer", hospital="MERCY", to="STATE", unit="Medic 2", patients=[NAMED]).data

    corrected = board.send("correct-trip", trip=left.trip, unit="Medic 3").data
    assert corrected.warnings == left.warnings == ("The medical records are not confirmed aboard.",)


@pytest.mark.parametrize(
    ("reader", "sees"),
    [
        (account("dispatcher"), True),
        (account("scene"), True),
        (account("hospital", "MERCY"), True),
        (account("hospital", "STATE"), False),
        (account("observer"), False),
    ],
)
def test_names_and_free_text_are_withheld_by_role(board, reader, sees):
    board.depart("MERCY", NAMED)

    [patient] = board.row("trips", "MERCY", by=reader).patients
    assert (patient.name, patient.complaint) == (("Test Patient", "Crushed pelvis") if sees else (None, None))


def test_no_name_reaches_an_event_the_timeline_or_the_air(board):
    board.depart("MERCY", NAMED)

    said = "".join(board.ask(view).model_dump_json() for view in ("events", "timeline", "radio"))
    assert "T-1" in said
    assert "Test Patient" not in said
    assert "pelvis" not in said


def test_reconciliation_catches_who_left_and_never_arrived_and_who_arrived_and_never_left(board):
    board.depart("MERCY", "red")
    board.send("report-totals", hospital="STATE", counts={"yellow": 1})

    assert {row.hospital: row.gaps for row in board.ask("reconciliation").items if not row.balanced} == {
        "MERCY": ("Medic 1 left and has not arrived",),
        "STATE": ("it counts 1 yellow and the log has 0, so a walk-in or a trip may be unrecorded",),
    }


def test_totals_replace_and_must_include_walk_ins(board):
    board.arrive(board.depart("MERCY", "red"), "MERCY")
    board.send("report-walk-ins", hospital="MERCY", counts={"green": 2})
    board.send("report-totals", hospital="MERCY", counts={"red": 1})
    assert not board.ask("reconciliation").balanced

    board.send("report-totals", hospital="MERCY", counts={"red": 1, "green": 2})
    assert board.ask("reconciliation").balanced
