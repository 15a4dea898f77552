"""A family's inquiry is found only while its patient can still be the one who is asked for."""

import pytest

from cmed_model.names import could_be_one_person


def admitted(board, **patient):
    return board.send("register-walk-in", hospital="MERCY", category="red", **patient).data.patient.id


def matched(board, patient, **asked):
    inquiry = board.send("report-missing", **asked).data.enquiry
    board.send("answer-enquiry", enquiry=inquiry, patient=patient)
    return inquiry


def standing(board):
    return {each.number: (each.state, each.doubt) for each in board.ask("missing").items}


FOUND = "found", None
ANOTHER = "looking", "This patient is confirmed to be somebody of another name."


@pytest.mark.parametrize("asked", [{"name": "Ann Sample"}, {"description": "Red coat"}])
def test_a_match_is_in_doubt_once_the_patient_is_confirmed_as_somebody_else(board, asked):
    patient = admitted(board, name="Anne Sample")
    matched(board, patient, **asked)
    board.send("identify-patient", patient=patient, name="Anne Marie Sample", identity="confirmed")
    assert standing(board) == {1: FOUND}

    board.send("identify-patient", patient=patient, name="Ruth Sample", identity="confirmed")

    assert standing(board) == {1: ANOTHER}
    assert board.ask("missing").items[0].patient_name == "Ruth Sample"


def test_a_match_to_another_name_stands_once_it_is_checked_and_until_the_name_changes_again(board):
    patient = admitted(board, name="Robert Sample")
    inquiry = matched(board, patient, name="Bob Sample")
    assert standing(board) == {1: ("looking", "This patient is presumed to be somebody of another name.")}

    board.send("answer-enquiry", enquiry=inquiry, patient=patient, checked=True)
    assert standing(board) == {1: FOUND}

    board.send("identify-patient", patient=patient, name="Tom Fixture", identity="confirmed")
    assert standing(board) == {1: ANOTHER}


def test_two_families_matched_to_one_patient_are_both_in_doubt_until_one_is_put_right(board):
    patient = admitted(board)
    matched(board, patient, name="Ann Sample")
    second = matched(board, patient, name="Ruth Fixture")
    assert standing(board) == {
        1: ("looking", "This patient is also matched to inquiry 2."),
        2: ("looking", "This patient is also matched to inquiry 1."),
    }

    board.send("answer-enquiry", enquiry=second, state="looking")

    assert standing(board) == {1: FOUND, 2: ("looking", None)}


def test_a_correction_replaces_every_field_and_keeps_the_name_out_of_the_log(board):
    inquiry = matched(board, admitted(board, name="Ruth Fixture"), name="Ann Sample", age=30, asked_by="Her son")

    corrected = board.send("correct-enquiry", enquiry=inquiry, name="Ruth Fixture")

    [row] = board.ask("missing").items
    assert (row.name, row.age, row.asked_by, row.state) == ("Ruth Fixture", None, None, "found")
    assert "Fixture" not in corrected.model_dump_json()


def test_a_withdrawn_inquiry_goes_last_and_can_be_opened_again(board):
    first, _ = (board.send("report-missing", name=name).data.enquiry for name in ("One", "Two"))

    board.send("answer-enquiry", enquiry=first, state="withdrawn")
    assert [(each.name, each.state) for each in board.ask("missing").items] == [
        ("Two", "looking"),
        ("One", "withdrawn"),
    ]

    board.send("answer-enquiry", enquiry=first, state="looking")
    assert [each.name for each in board.ask("missing").items] == ["One", "Two"]


@pytest.mark.parametrize(
    ("one", "other", "could"),
    [
        ("Muhammad Alrashid", "Al-Rashid, Mohammed", True),
        ("Cathryn McDonald", "Katherine Mac Donald", True),
        ("Zoe Sample", "Zoë Q. Sample", True),
        ("John Sample", "Mary Sample", False),
        ("Al Brown", "Al Green", False),
    ],
)
def test_names_are_one_persons_however_they_are_spelled_but_a_relatives_is_not(one, other, could):
    assert could_be_one_person(one, other) is could
