import csv
import io

from tests.ledger.centers import Rules
from tests.services.records.paperwork.reading import words


def test_a_spreadsheet_gives_each_person_once_under_the_name_that_stands():
    center = Rules()
    board = center.desk.declare()
    names = ["First Guess", "Withdrawn Name", None, "Entered Twice", "Entered Twice"]
    board.depart("MERCY", *({"category": "red", "name": name} for name in names[:4]))
    board.depart("MERCY", {"category": "red", "name": names[4]}, unit="Medic 2")
    wrong, withdrawn, unnamed, kept, again = (row.id for row in board.ask("patients").items)
    board.send("identify-patient", patient=wrong, name="True Name", identity="confirmed")
    board.send("identify-patient", patient=withdrawn, identity="unknown")
    board.send("identify-patient", patient=unnamed, name="Named Later")
    board.send("merge-patients", patient=kept, duplicate=again)

    rows = csv.DictReader(io.StringIO(center.file(board.id, "patients.csv").decode("utf-8-sig")))

    assert [row["Name"] for row in rows] == ["True Name", "", "Named Later", "Entered Twice"]


def test_the_report_counts_a_merged_person_once_on_every_page(board):
    board.report("MERCY", 5)
    board.arrive(board.depart("MERCY", "red", "red"), "MERCY")
    again = board.send("register-walk-in", hospital="MERCY", category="red").data.patient.id
    board.send("merge-patients", patient=board.ask("patients").items[0].id, duplicate=again)
    board.send("close-incident", reason="Over")

    report = words(board, "after-action.pdf")

    assert "Patients transported 2 Walk-ins 0" in report
    assert "Walked in: 1" not in report
    assert "Mercy Medical Center 2 of 5" in report
