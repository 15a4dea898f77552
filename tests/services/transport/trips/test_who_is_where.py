"""People are counted once, in their present color and place, whatever was entered after they were."""

from datetime import timedelta

import pytest

from tests.support.desk import account, patients, ryg
from tests.support.refusals import refusal

CREW, MERCY, STATE = account("scene"), account("hospital", "MERCY"), account("hospital", "STATE")


def on_scene(board):
    return ryg(board.ask("reconciliation").on_scene)


def test_too_many_of_one_color_never_hide_those_waiting_in_another(desk):
    board = desk.declare(triage={"red": 6})
    board.depart("MERCY", *["red"] * 3)
    board.depart("CORNER", *["green"] * 7, unit="Bus 1")

    assert on_scene(board) == (3, 0, 0)
    assert board.ask("incident").left_behind == ("Still at the scene: 3 red.",)


def test_a_second_triage_is_counted_once_with_or_without_the_teams_counts(board):
    colors = ["red"] * 3 + ["yellow"] * 5 + ["green"] * 7
    for n, color in enumerate(colors):
        board.send("tag-patient", tag=f"T{n}", category=color)
    board.send("tag-patient", tag="T3", category="red")
    assert on_scene(board) == (4, 4, 7)

    board.send("report-triage", team="North", counts={"red": 4, "yellow": 4, "green": 7})
    assert on_scene(board) == (4, 4, 7)

    colors[3] = "red"
    board.depart("MERCY", *({"category": color, "tag": f"T{n}"} for n, color in enumerate(colors)))
    assert on_scene(board) == (0, 0, 0)


def test_a_second_triage_on_the_road_reaches_the_trip_the_record_and_the_hospital(board):
    board.report("MERCY", 2, 2)
    board.send("tag-patient", tag="T1", category="yellow")
    trip = board.depart("MERCY", {"category": "yellow", "tag": "T1"})
    board.send("acknowledge-inbound", trip=trip, hospital="MERCY")

    board.send("tag-patient", tag="T1", category="red")

    [row], [patient] = board.ask("trips").items, board.ask("patients").items
    assert (ryg(row.counts), ryg(row.changed_from), row.acknowledged) == ((1, 0, 0), (0, 1, 0), False)
    assert (patient.category, board.available("MERCY")) == ("red", (1, 2, 0))
    assert board.radio()[-1].endswith("a change: a patient on Medic 1 was yellow and is now red.")


def test_a_load_that_is_corrected_must_be_acknowledged_again(board):
    trip = board.depart("MERCY", "green")
    board.send("acknowledge-inbound", trip=trip, hospital="MERCY")

    board.send("correct-trip", trip=trip, patients=patients("red", "red"))

    assert board.needs_doing("trips") == [
        "Tell Mercy Medical Center that the load of Medic 1 has changed. It is now 2 red."
    ]
    board.send("acknowledge-inbound", trip=trip, hospital="MERCY")
    assert board.ask("trips").items[0].acknowledged


def test_a_voided_departure_stays_on_the_hospitals_screen_until_it_knows(board):
    trip = board.depart("MERCY", "red")
    board.send("void-entry", entry=board.ask("trips").items[0].entry)

    assert [each.unit for each in board.ask("trips", by=MERCY, hospital="MERCY").withdrawn] == ["Medic 1"]
    board.send("acknowledge-inbound", by=MERCY, trip=trip, hospital="MERCY")
    assert board.ask("trips").withdrawn == ()


@pytest.fixture
def received(board):
    """The trip of one red patient, whom Mercy has received and named."""
    trip = board.depart("MERCY", "red", unit="A9")
    board.arrive(trip, "MERCY")
    patient = board.ask("patients").items[0].id
    board.send("identify-patient", by=MERCY, patient=patient, name="Test Patient", identity="confirmed")
    board.send("record-outcome", by=MERCY, patient=patient, diagnosis="Fracture")
    return board.ask("trips").items[0]


def test_a_crew_cannot_void_a_patient_whom_a_hospital_has_received(board, received):
    assert "has already received these patients" in refusal(board, "void-entry", by=CREW, entry=received.entry)
    assert "void-entry" not in board.ask("trips", by=CREW).items[0].offers


def test_a_dispatcher_is_told_what_a_void_hides_and_can_take_it_back(board, received):
    assert "name or outcome entered for" in refusal(board, "void-entry", entry=received.entry, strict=True)

    board.send("void-entry", entry=received.entry)
    board.send("restore-entry", entry=received.entry)

    assert [(row.name, row.whereabouts) for row in board.ask("patients").items] == [("Test Patient", "arrived")]


def test_a_change_of_color_keeps_the_person(board, received):
    board.send("correct-trip", by=CREW, trip=received.id, patients=patients("yellow"))

    assert [(row.name, row.category) for row in board.ask("patients").items] == [("Test Patient", "yellow")]


def test_an_emptied_name_or_diagnosis_is_erased(board, received):
    patient = received.patients[0].id
    board.send("identify-patient", patient=patient, name="")
    board.send("record-outcome", patient=patient, diagnosis="")

    [row] = board.ask("patients").items
    assert (row.name, row.identity, row.diagnosis) == (None, "unknown", None)


def test_a_link_needs_a_reason_to_replace_a_confirmed_name_that_it_cannot_see(board, received):
    link = MERCY.model_copy(update={"incident": board.id})

    said = refusal(board, "identify-patient", by=link, patient=received.patients[0].id, name="Other Name")

    assert "already has a confirmed name, which a link cannot see" in said


def test_a_transfer_is_not_sent_from_the_scene_and_nobody_leaves_the_total_received(board):
    board.arrive(board.depart("MERCY", "red", "red", "red"), "MERCY")
    board.send("record-transfer", hospital="MERCY", to="STATE", unit="Medic 2", patients=patients("red"))

    whole = board.ask("reconciliation")
    assert (whole.sent.total, whole.received.total) == (3, 3)
    for true_total in (3, 2):
        board.send("report-totals", hospital="MERCY", counts={"red": true_total})
        assert board.row("reconciliation", "MERCY").balanced


def test_a_hospital_that_has_sent_a_patient_on_is_offered_and_shown_only_its_own_part(board, received):
    load = [{"id": received.patients[0].id, "category": "red"}]
    moved = board.send("record-transfer", by=MERCY, hospital="MERCY", to="STATE", unit="Medic 2", patients=load)
    board.arrive(moved.data.trip, "STATE")
    board.send("record-outcome", by=STATE, patient=load[0]["id"], diagnosis="Bleed")

    [row] = board.ask("patients", by=MERCY, hospital="MERCY").items
    assert (row.diagnosis, set(row.offers)) == ("Fracture", {"identify-patient", "merge-patients"})
    assert "now gives the disposition" in refusal(board, "record-outcome", by=MERCY, patient=row.id, disposition="died")


def test_somebody_who_was_registered_twice_is_en_route_when_they_are_sent_back(board):
    board.depart("MERCY", "red")
    again = board.send("register-walk-in", hospital="MERCY", category="red").data.patient.id
    board.send("merge-patients", patient=(first := board.ask("patients").items[0].id), duplicate=again)
    for origin, to in [("MERCY", "STATE"), ("STATE", "MERCY")]:
        board.send(
            "record-transfer", hospital=origin, to=to, unit="Medic 2", patients=[{"id": first, "category": "red"}]
        )

    assert board.ask("patients").items[0].whereabouts == "en-route"
    assert ryg(board.row("capacity", "MERCY").en_route) == (1, 0, 0)


def test_an_arrival_timed_before_its_departure_is_doubted_flagged_and_frees_no_bed(desk, board):
    board.report("MERCY", 3)
    trip, early = board.depart("MERCY", "red", "red"), desk.ago(1800)

    assert "is before the unit left" in refusal(
        board, "record-arrival", trip=trip, hospital="MERCY", at=early, strict=True
    )
    board.arrive(trip, "MERCY", at=early)
    assert board.available("MERCY") == (1, 0, 0)
    assert board.needs_doing("trips")[0].startswith("The arrival of Medic 1 is timed 14:20, and it left at 14:50.")


def test_a_walk_in_timed_long_before_the_incident_is_doubted_and_takes_a_bed(desk, board):
    board.report("MERCY", 3)
    entry = {"hospital": "MERCY", "counts": {"red": 1}, "at": desk.now - timedelta(hours=11.5)}

    assert "long before the incident was declared" in refusal(board, "report-walk-ins", strict=True, **entry)
    board.send("report-walk-ins", **entry)
    assert board.available("MERCY") == (2, 0, 0)


@pytest.mark.parametrize("in_another_incident", [False, True])
def test_a_unit_that_is_sent_twice_is_doubted_and_flagged(desk, board, in_another_incident):
    second = desk.declare(location={"text": "Bridge"}) if in_another_incident else board
    first = board.depart("MERCY", "red")
    entry = {"unit": "medic-1", "hospital": "STATE", "patients": patients("red")}

    assert "and has not arrived" in refusal(second, "record-departure", strict=True, **entry)
    second.send("record-departure", **entry)
    assert "with no arrival between" in second.needs_doing("trips")[0]
    board.arrive(first, "MERCY")
    assert second.needs_doing("trips") == []


def test_two_deaths_with_one_tag_count_as_one_and_are_flagged(board):
    for _ in range(2):
        board.send("record-death", place="By the gate", tag="T9")

    view = board.ask("deaths")
    assert ([row.same_as for row in view.items], view.dead) == ([None, 1], 1)
    assert view.attention[0].fields == {"entry": view.items[1].entry}


def test_a_tag_that_is_both_dead_and_en_route_is_raised_until_one_is_voided(board):
    death = board.send("record-death", place="By the gate", tag="T9")
    board.depart("MERCY", {"category": "red", "tag": "T9"})

    assert board.needs_doing("trips")[0].startswith("Tag T9 is both death 1 at the scene and a red patient")
    board.send("void-entry", entry=death.id)
    assert board.needs_doing("trips") == []
