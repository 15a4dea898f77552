from itertools import combinations

import pytest

from cmed_schemas.problems import Forbidden, Invalid, NotFound, Refused
from cmed_transport.patients.aliases import DISTINCT, alias
from tests.support.desk import VIEWS, account, ryg

NAME = "Tëst Patient"
MERCY, ALP = account("hospital", "MERCY"), account("hospital", "ALP")


def rows(board, **fields):
    return board.ask("patients", **fields).items


def arrived(board, hospital="MERCY", **patient):
    event = board.send("record-departure", unit="Medic 1", hospital=hospital, patients=[{"category": "red"} | patient])
    board.arrive(event.data.trip, hospital)
    return event.data.patients[0].id


def walk_in(board, hospital="MERCY", category="red", **fields):
    return board.send("register-walk-in", hospital=hospital, category=category, **fields).data.patient.id


def transfer(board, patient, origin="MERCY", to="STATE"):
    load = [{"category": "red", "id": patient}]
    trip = board.send("record-transfer", hospital=origin, to=to, unit="Medic 2", patients=load).data.trip
    board.arrive(trip, to)


def received(board, hospital="MERCY"):
    return ryg(board.row("capacity", hospital).received)


def test_one_record_follows_a_person_from_tag_to_disposition(board):
    board.send("tag-patient", tag="A-17", category="yellow", name=NAME, age=40)
    patient = arrived(board, tag="a17")
    board.send("record-outcome", patient=patient, diagnosis="Test fracture", disposition="emergency")
    transfer(board, patient)
    assert rows(board)[0].disposition is None
    board.send("record-outcome", patient=patient, disposition="ICU")

    (row,) = rows(board)
    assert (row.name, row.age, row.category, row.hospital) == (NAME, 40, "red", "STATE")
    assert (row.diagnosis, row.disposition) == ("Test fracture", "intensive-care")
    assert [(each.origin, each.hospital) for each in row.trips] == [(None, "MERCY"), ("MERCY", "STATE")]
    assert row.tagged_at < row.trips[0].departed_at < row.arrived_at


def test_the_list_follows_each_change_to_a_trip(board):
    trip = board.depart("MERCY", "red", "green")
    first, _ = rows(board)
    board.send("redirect-unit", trip=trip, hospital="STATE")
    assert {(row.hospital, row.whereabouts) for row in rows(board)} == {("STATE", "en-route")}
    board.arrive(trip, "ALP")
    assert {(row.hospital, row.whereabouts) for row in rows(board)} == {("ALP", "arrived")}
    board.send("correct-trip", trip=trip, patients=[{"id": first.id, "category": "yellow"}])

    assert [(row.id, row.category) for row in rows(board)] == [(first.id, "yellow")]


def test_no_identity_field_is_required_and_an_unknown_patient_gets_an_alias(board):
    board.depart("MERCY", *["green"] * 50)
    walk_in(board)

    assert len({row.alias for row in rows(board)}) == 51
    assert {row.identity for row in rows(board)} == {"unknown"}
    said = rows(board)[7].alias
    assert board.ask("patient", patient=said.upper().replace(" ", "-")).patient.alias == said


def test_an_alias_is_hard_to_mistype_since_no_two_share_two_parts():
    parts = [alias(1234, n).split() for n in range(DISTINCT)]

    for one, other in combinations(range(3), 2):
        assert len({(each[one], each[other]) for each in parts}) == DISTINCT
    assert len({alias(1234, n) for n in range(3 * DISTINCT)}) == 3 * DISTINCT


def test_an_alias_outlives_a_correction_and_a_voided_one_is_not_used_again(board):
    first = board.send("record-departure", unit="Medic 1", hospital="MERCY", patients=[{"category": "red"}])
    (patient,) = first.data.patients
    board.send("correct-trip", trip=first.data.trip, patients=[{"id": patient.id, "category": "green"}])
    assert rows(board)[0].alias == patient.alias
    board.send("void-entry", entry=first.id)
    walk_in(board)

    assert [row.alias == patient.alias for row in rows(board)] == [False]


def test_walk_ins_are_entered_singly_or_as_a_count_and_cut_capacity_at_once(board):
    board.report("MERCY", red=5)
    walk_in(board)
    board.send("report-walk-ins", hospital="MERCY", counts={"red": 2})

    assert board.available("MERCY") == (2, 0, 0)
    assert board.ask("patients").unregistered == 2


def test_registering_walk_ins_who_were_already_counted_adds_only_those_beyond_the_count(board):
    count = board.send("report-walk-ins", hospital="MERCY", counts={"red": 2})
    figures = [(walk_in(board, already_counted=True), received(board)[0])[1] for _ in range(3)]
    board.send("void-entry", entry=count.id)

    assert figures == [2, 2, 3]
    assert received(board) == (3, 0, 0)


def test_a_tagged_patient_who_comes_by_car_keeps_their_record_and_has_left_the_scene(board):
    board.send("tag-patient", tag="9", category="green", name=NAME)
    walk_in(board, tag="9")

    assert [(row.name, row.hospital) for row in rows(board)] == [(NAME, "MERCY")]
    assert board.ask("tagged").on_scene.total == 0


def test_identity_is_presumed_or_confirmed_and_keeps_its_history(board):
    patient = arrived(board, name="Wrong Name")
    assert rows(board)[0].identity == "presumed"
    board.send("identify-patient", patient=patient, identity="unknown")
    assert (rows(board)[0].name, rows(board)[0].identity) == (None, "unknown")
    board.send("identify-patient", patient=patient, name=NAME)
    board.send("identify-patient", patient=patient, identity="confirmed", basis="License")

    assert [(each.name, each.identity, each.stands) for each in board.ask("patient", patient=patient).names] == [
        ("Wrong Name", "presumed", False),
        (None, "unknown", False),
        (NAME, "presumed", False),
        (NAME, "confirmed", True),
    ]


def test_nobody_is_confirmed_without_a_name(board):
    with pytest.raises(Invalid, match="name"):
        board.send("identify-patient", patient=arrived(board), identity="confirmed")


@pytest.mark.parametrize("already_counted", [False, True])
def test_two_records_merge_without_counting_twice_and_split_as_they_were(board, already_counted):
    board.report("MERCY", red=5)
    if already_counted:
        board.send("report-walk-ins", hospital="MERCY", counts={"red": 1})
    kept, duplicate = arrived(board, tag="7"), walk_in(board, tag="7", name=NAME, already_counted=already_counted)
    before = rows(board)
    assert before[0].same_tag[0].id == duplicate

    merge = board.send("merge-patients", patient=kept, duplicate=duplicate)
    assert (received(board), board.available("MERCY")) == ((1, 0, 0), (4, 0, 0))
    assert [(row.id, row.name, row.same_tag) for row in rows(board)] == [(kept, NAME, ())]
    assert board.send("merge-patients", patient=duplicate, duplicate=kept).id == merge.id

    board.send("split-patient", patient=duplicate)
    assert (received(board), rows(board)) == ((2, 0, 0), before)


def test_a_patient_entered_on_two_trips_is_sent_once_after_a_merge(board):
    board.send("merge-patients", patient=arrived(board), duplicate=arrived(board))

    assert board.ask("reconciliation").sent.total == 1
    assert [trip.counts.total for trip in board.ask("trips").items] == [1, 0]


def test_records_at_two_hospitals_merge_only_once_the_transfer_is_recorded(board):
    kept, duplicate = arrived(board), walk_in(board, "STATE")
    with pytest.raises(Refused, match="Record the transfer"):
        board.send("merge-patients", patient=kept, duplicate=duplicate)
    transfer(board, kept)
    board.send("merge-patients", patient=kept, duplicate=duplicate)

    assert (received(board), received(board, "STATE")) == ((0, 0, 0), (1, 0, 0))


def test_a_merged_person_whom_a_later_entry_puts_in_two_places_is_flagged(board):
    trip = board.depart("MERCY", "red")
    board.send("merge-patients", patient=rows(board)[0].id, duplicate=walk_in(board))
    board.arrive(trip, "STATE")

    assert [row.counted_twice for row in rows(board)] == [True]


def test_a_confirmed_name_wins_a_merge_and_two_confirmed_need_a_reason(board):
    first, second, third = (walk_in(board, name=f"Name {n}") for n in range(3))
    for patient in (second, third):
        board.send("identify-patient", patient=patient, identity="confirmed")
    board.send("merge-patients", patient=first, duplicate=second)
    assert rows(board)[0].name == "Name 1"

    with pytest.raises(Refused) as refusal:
        board.send("merge-patients", patient=first, duplicate=third)
    assert refusal.value.problem.needs_reason


def test_a_split_after_a_transfer_leaves_each_name_with_its_own_record(board):
    kept, duplicate = arrived(board), walk_in(board, name=NAME, age=30)
    board.send("merge-patients", patient=kept, duplicate=duplicate)
    board.send("identify-patient", patient=kept, identity="confirmed")
    transfer(board, kept)
    board.send("split-patient", patient=duplicate)

    assert [(row.name, row.age, row.hospital) for row in rows(board)] == [(None, None, "STATE"), (NAME, 30, "MERCY")]


def test_a_record_neither_merges_with_itself_nor_splits_from_nobody(board):
    patient = arrived(board)

    with pytest.raises(Invalid):
        board.send("merge-patients", patient=patient, duplicate=patient)
    with pytest.raises(Refused):
        board.send("split-patient", patient=patient)


def test_a_name_typed_in_place_of_an_alias_is_not_repeated(board):
    with pytest.raises(NotFound) as refusal:
        board.send("record-outcome", patient=NAME, disposition="admitted")

    assert NAME not in str(refusal.value)


@pytest.mark.parametrize(("reader", "sees"), [(MERCY, True), (ALP, False), (account("observer"), False)])
def test_names_and_free_text_are_withheld_by_role(board, reader, sees):
    patient = walk_in(board, name="Secret", description="Secret", complaint="Secret")
    board.send("identify-patient", patient=patient, identity="confirmed", basis="Secret")
    board.send("record-outcome", patient=patient, diagnosis="Secret", notes="Secret")
    board.send("report-missing", name="Secret", description="Secret", asked_by="Secret")

    for view in (board.ask("patients", by=reader), board.ask("patient", patient=patient, by=reader)):
        assert ("Secret" in view.model_dump_json()) is sees
    assert "Secret" not in board.ask("events").model_dump_json() + " ".join(board.radio())


def test_a_hospital_writes_only_on_its_own_patients(board):
    theirs, own = arrived(board), walk_in(board, "ALP")

    with pytest.raises(Forbidden):
        board.send("identify-patient", by=ALP, patient=theirs, name=NAME)
    with pytest.raises(Forbidden):
        board.send("merge-patients", by=ALP, patient=own, duplicate=theirs)


def test_every_shared_view_that_is_given_private_texts_says_so():
    given = [kind for kind, viewer in VIEWS.items() if viewer.needs.__name__ != "<lambda>"]

    assert given
    assert [kind.request_name for kind in given if kind.route.method == "GET" and not kind.shows_private] == []


def test_those_looked_for_are_listed_first_until_they_are_found(board):
    liaison, entry = account("reunification"), board.send("register-walk-in", hospital="MERCY", category="red")
    board.send("close-incident", reason="Over")
    first, _ = (board.send("report-missing", by=liaison, name=name).data.enquiry for name in ("One", "Two"))
    board.send("answer-enquiry", by=liaison, enquiry=first, patient=entry.data.patient.alias)

    listed = [
        (each.name, each.state, each.hospital, each.hospital_name) for each in board.ask("missing", by=liaison).items
    ]
    assert listed == [("Two", "looking", None, None), ("One", "found", "MERCY", "Mercy Medical Center")]
    board.send("void-entry", entry=entry.id)
    assert {each.state for each in board.ask("missing").items} == {"looking"}


def test_only_a_closed_incident_is_purged_and_its_board_stays_as_it_ended(desk, board):
    admin = account("admin")
    with pytest.raises(Refused):
        board.send("purge-identities", by=admin)
    board.send("close-incident", reason="Over")
    ended = board.ask("capacity")
    desk.send("close-hospital", hospital="MERCY", reason="Flooded weeks later")
    purge = board.send("purge-identities", by=admin)

    assert board.ask("capacity") == ended
    assert board.send("purge-identities", by=admin).id == purge.id
    walk_in(board, name=NAME)
    assert board.send("purge-identities", by=admin).id != purge.id
