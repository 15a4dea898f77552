import pytest

from cmed_records.paperwork.forms.worksheets import LAYOUTS
from cmed_resources.positions.sheets import worksheets
from tests.services.records.paperwork.reading import printed, words
from tests.support.desk import Desk, account

HALIFAX = {"text": "Halifax station", "lat": 42.014, "lon": -70.825}
FIRST = {"category": "red", "tag": "T1", "name": "Tëst Patient", "complaint": "Crushed leg", "age": 40, "sex": "f"}
SECOND = {"category": "green", "tag": "T2", "name": "Other Placeholder"}


@pytest.fixture
def worked(board):
    """Mercy has received a red and two walk-ins, and counts one too many. A green is on the way to State."""
    board.report("MERCY", 4, 6, 10, capabilities={"ob": False})
    trip = board.depart("MERCY", FIRST, unit="Medic 1")
    board.depart("STATE", SECOND, unit="Medic 2")
    board.desk.wait(600)
    board.arrive(trip, "MERCY")
    board.send("report-walk-ins", hospital="MERCY", counts={"green": 2})
    board.send("report-totals", hospital="MERCY", counts={"red": 1, "green": 3})
    return board


def test_the_scenes_logs_list_each_patient_with_the_times_and_totals(worked):
    log, tracking = words(worked, "destination-log.pdf"), words(worked, "scene-tracking.pdf")

    assert "1 T1 Red 40 female Crushed leg Medic 1 Mercy Medical Center 14:50 15:00" in log
    assert "Patients sent 1 red, 1 green" in log
    assert "Mercy Medical Center T1 Tëst Patient" in tracking
    assert "Total 1 0 1 0" in tracking
    assert "NOT A REAL INCIDENT" not in log


def test_a_hospital_gets_its_own_tracking_form_with_diagnoses_and_walk_ins(worked):
    first = next(each for each in worked.ask("patients").items if each.tag == "T1")
    worked.send("record-outcome", patient=first.id, diagnosis="Broken femur", disposition="intensive-care")

    [page] = printed(worked, "hospital-tracking.pdf", by=account("hospital", "MERCY"))

    assert "15:00 Broken femur intensive care" in page
    assert "Walk-ins 0 0 2 0" in page
    assert "Total 1 0 2 0" in page


@pytest.mark.parametrize(
    ("reader", "names"),
    [(account("observer"), []), (account("hospital", "STATE"), ["Placeholder"])],
    ids=["observer", "hospital"],
)
def test_no_form_names_a_patient_whom_its_reader_may_not_see(worked, reader, names):
    everything = words(worked, "all-forms.pdf", by=reader)

    assert [each for each in ("Tëst", "Crushed", "Placeholder") if each in everything] == names


def test_the_reconciliation_sheet_sets_the_counts_side_by_side_and_says_what_differs(worked):
    sheet = words(worked, "reconciliation.pdf")

    assert "Mercy Medical Center 4 6 10 1 0 0 0 0 0 2 0 1 0 2 0 1 0 3 0 No" in sheet
    assert "Total 4 6 10 1 0 1 0 0 0 2 0 1 0 2 0 1 0 3 0 No" in sheet
    assert "it counts 3 green and the log has 2" in sheet
    assert "Medic 2 left and has not arrived" in sheet


def test_the_green_form_has_the_counts_on_one_side_and_the_beds_on_the_other(worked):
    worked.send("request-beds")
    beds = {"medical": 12, "psychiatric": 2, "burn": 0, "pediatric": 3, "critical": 4}
    worked.send("report-beds", hospital="MERCY", beds=beds)

    front, back = printed(worked, "green-form.pdf", hospital="mercy")

    assert "Red 4 Yellow 6 Green 10 Surgery within 30 minutes? Yes Inpatient obstetrics? No" in front
    assert "Medical and surgical 12 Psychiatric 2 Burn 0 Pediatric 3 Critical care 4 Total 21" in back


def test_the_downtime_pack_has_the_last_board_the_roll_and_the_telephones(worked):
    worked.send("close-hospital", hospital="CORNER", reason="Flood")

    board, roll, telephones, *_ = printed(worked, "downtime-pack.pdf")

    assert "Mercy Medical Center 14:50 4 6 10 0 0 0 0 1 0 2 0 3 6 8" in board
    assert "14:50 Medic 2 0 0 1 0 State University Hospital No" in board
    assert "Corner Community Hospital CLOSED" in roll
    assert "Mercy Medical Center 555-0102" in telephones


def test_what_was_entered_from_paper_is_logged_at_its_real_time(desk):
    board = desk.declare(past=True, at=desk.ago(7200))
    board.depart("MERCY", "red", unit="Second", at=desk.ago(3000))
    board.depart("STATE", "red", unit="First", at=desk.ago(6000))

    log = words(board, "ics-214.pdf")

    assert 0 < log.index("13:10:00 First left") < log.index("14:00:00 Second left")


def test_the_mdu_form_has_the_time_of_each_column():
    board = Desk("boston").declare(type="hazmat")
    board.send("notify-mdu", cad_number="0417", agency="Test Fire")
    board.send("acknowledge-mdu", hospital="BMC")
    board.send("report-mdu", hospital="BMC", minutes=20)
    board.send("report-mdu", hospital="TUFTS", unable=True)
    board.desk.wait(300)
    board.send("activate-mdu", hospitals=["BMC"], reason="Nearest")
    board.desk.wait(60)
    board.send("acknowledge-mdu", hospital="BMC")

    form = words(board, "mdu.pdf")

    assert "CAD incident number 0417" in form
    assert "Boston Medical Center 14:50 15:10 14:55 14:56" in form
    assert "Tufts Medical Center 14:50 NEG" in form


def test_every_worksheet_has_a_layout():
    assert {code: each.title for code, each in LAYOUTS.items()} == {
        id_: each.name for id_, each in worksheets().items()
    }


@pytest.fixture(scope="module")
def binder():
    """Every form of a drill whose scene was organized."""
    board = Desk("southeast-ma").declare(mode="drill", location=HALIFAX, patients=150)
    send, hospital = board.send, board.ask("capacity").items[0].hospital
    send("request-trailer", agency="Test Fire", channel="Fireground 2")
    send("dispatch-trailer", trailer="duxbury")
    for step in ("acknowledged", "en-route", "on-scene"):
        send("advance-trailer", trailer="duxbury", step=step)
    send("release-trailer", trailer="duxbury")
    send("clear-trailer", trailer="duxbury", in_service=False, supplies_used={"backboards": 30})
    send("assign-position", position="triage", person="Test Leader", agency="Test EMS")
    send("tick-task", sheet="triage", task="vest")
    send("tick-task", sheet="mci-1", task="safe")
    send("report-triage", team="North", counts={"red": 3, "green": 9})
    send("report-triage", team="South", counts={"yellow": 4})
    send("record-death", place="Front car", sex="male", description="Blue coat")
    send("tag-patient", tag="T9", category="yellow", stage="treatment", priority=2)
    send("check-in-unit", unit="A1", unit_class="als", crew=3)
    send("call-accountability")
    send("answer-accountability", unit="A1", crew=2, action="Search begun")
    send("place-landing-zone", location={"text": "The ball field", "lat": 42.01, "lon": -70.83})
    send("fill-worksheet", sheet="mci-2", table="jobs", values={"number": "1", "problem": "Pinned", "start": "1455"})
    send("fill-worksheet", sheet="mci-51", table="messages", values={"called": "Command", "message": "Send buses"})
    send("fill-worksheet", sheet="mci-10", values={"goals": "Clear the reds"})
    board.depart(hospital, FIRST, unit="Medic 1")
    return printed(board, "all-forms.pdf")


def test_a_drill_is_marked_on_every_page(binder):
    assert len(binder) > 24
    assert all("DRILL: NOT A REAL INCIDENT" in page for page in binder)


def test_each_worksheet_and_trailer_form_holds_what_the_scene_recorded(binder):
    expected = {
        "Trailer request": "Level 4 Patients, about 150 Trailers wanted 2",
        "Trailer restock list": "backboards 30",
        "Triage unit leader Job sheet": "answer the radio by your position 14:50",
        "worksheet MCI-1": "14:50 Make the scene safe",
        "worksheet MCI-2": "1 Pinned 14:55",
        "worksheet MCI-3": "Total 3 4 9 0 16",
        "worksheet MCI-31": "1 14:50 male Front car Blue coat",
        "worksheet MCI-4": "In treatment 0 1 0 0",
        "log MCI-41": "T9 Yellow 2 14:50",
        "worksheet MCI-5": "T1 Tëst Patient",
        "log MCI-51": "14:50 Command Send buses",
        "worksheet MCI-52": "The ball field Latitude 42.01000 Longitude -70.83000",
        "worksheet MCI-53": "14:50 A1 3 ALS",
        "plan MCI-10": "Goals Clear the reds",
        "assignments MCI-11": "Triage unit leader Test EMS Test Leader 14:50",
        "worksheet MCI-12": "A1 No 2 of 3",
        "ICS 214": "Test Leader Triage unit leader Test EMS",
    }

    sheets = {title: " ".join(page for page in binder if f"{title} " in page[:160]) for title in expected}

    assert {title: sheets[title] for title, text in expected.items() if text not in sheets[title]} == {}


@pytest.mark.parametrize(("region", "hospital", "color"), [("cincinnati", "UCMC", "red"), ("boston", "MGH", "gray")])
def test_every_file_is_made_whatever_categories_are_in_use(region, hospital, color):
    board = Desk(region).declare()
    board.report(hospital, red=1)
    board.send("tag-patient", tag="T1", category=color)
    board.send("request-air-ambulance", service="Test Air")
    board.arrive(board.depart(hospital, {"category": color, "tag": "T1"}), hospital)

    pages = {name: words(board, name) for name in ("all-forms.pdf", "downtime-pack.pdf", "after-action.pdf")}

    assert f"T1 {color.title()}" in pages["all-forms.pdf"]
    assert "Test Air 1 asked" in pages["all-forms.pdf"]
    assert "The roll" in pages["downtime-pack.pdf"]
