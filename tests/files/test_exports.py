import csv
import io
import os
import zipfile
from datetime import datetime

import pytest
from lxml import etree
from python_calamine import CalamineWorkbook

from cmed_model.context import QueryContext
from cmed_records.exports.catalog import catalog
from cmed_records.exports.snapshot import Snapshot
from cmed_records.inbox.cap import read_alerts
from cmed_records.workers.pool import Workers, WorkFailed
from cmed_schemas.features.exports import GetExport
from cmed_schemas.problems import Unreachable
from tests.support.desk import DISPATCHER, account


def made(board, name, by=DISPATCHER, **fields):
    """From a copy, as in a worker."""
    desk, export, query = board.desk, catalog()[name], GetExport(incident=board.id, name=name, **fields)
    context = QueryContext(desk.state, desk.now, board.id, by).for_viewing()
    private = {each: desk.private[each] for each in export.needs(query, context)}
    packing = Snapshot.of(context)
    try:
        while True:  # it only yields, so it needs no event loop
            packing.send(None)
    except StopIteration as done:
        return export.make(query, done.value.context(), private)


def rows(board, name, **how):
    return list(csv.DictReader(io.StringIO(made(board, name, **how).decode("utf-8-sig"))))


def xml(board, name, **how):
    return etree.fromstring(made(board, name, **how))


def test_a_sheet_has_a_byte_order_mark_local_times_and_the_mode(board):
    board.depart("MERCY", {"category": "red", "name": "Patient Ñ 一"})

    [row] = rows(board, "patients.csv")

    assert made(board, "patients.csv").startswith(b"\xef\xbb\xbf")
    assert (row["Name"], row["Departed"], row["Mode"]) == ("Patient Ñ 一", "2026-04-15 14:50:00", "actual")


@pytest.mark.parametrize("text", ["=1+1", "+1", "-cough", "@SUM(A1)", "00123", "3-12", "1E5", "123456789012345678"])
def test_what_excel_would_compute_or_rewrite_stays_text(board, text):
    board.depart("MERCY", {"category": "red", "tag": text})
    workbook = made(board, "incident.xlsx")
    first = CalamineWorkbook.from_filelike(io.BytesIO(workbook)).get_sheet_by_name("Patients").to_python()[1]

    assert rows(board, "patients.csv")[0]["Tag"] == f"'{text}"
    assert first[0] == text
    assert any(isinstance(cell, datetime) for cell in first)
    assert b"<f>" not in zipfile.ZipFile(io.BytesIO(workbook)).read("xl/worksheets/sheet1.xml")


def test_no_formula_begins_after_a_semicolon(board):
    board.depart("MERCY", {"category": "red", "complaint": "pain;=1+1"})

    assert rows(board, "patients.csv")[0]["Complaint"] == "pain;'=1+1"


@pytest.mark.parametrize(
    ("reader", "names"),
    [(account("scene"), ["One", "Two"]), (account("hospital", "STATE"), ["", "Two"]), (account("observer"), ["", ""])],
)
def test_a_reader_gets_only_the_names_that_it_may_see(board, reader, names):
    board.depart("MERCY", {"category": "red", "name": "One"})
    board.depart("STATE", {"category": "red", "name": "Two"}, unit="Medic 2")

    assert [row["Name"] for row in rows(board, "patients.csv", by=reader)] == names


def test_capacity_counts_another_incident_on_the_same_beds_and_leaves_the_unknown_blank(desk, board):
    board.report("MERCY", red=3)
    desk.declare().depart("MERCY", "red")

    available = {row["Hospital id"]: row["Available red"] for row in rows(board, "capacity.csv")}

    assert (available["MERCY"], available["STATE"]) == ("2", "")


def test_trips_reconciliation_and_timeline_follow_the_log(desk, board):
    trip = board.depart("MERCY", "red", "green")
    desk.wait(90)
    board.arrive(trip, "MERCY")

    assert [(row["Carried green"], row["Minutes"]) for row in rows(board, "trips.csv")] == [("1", "1.5")]
    assert [(row["Received red"], row["Balanced"]) for row in rows(board, "reconciliation.csv", hospital="mercy")] == [
        ("1", "no")
    ]
    assert rows(board, "timeline.csv")[-1]["Event"] == "unit.arrived"


def test_a_cap_update_and_cancel_refer_to_every_earlier_message(board):
    messages = [xml(board, "cap.xml")]
    board.send("update-incident", patients=30)
    messages.append(xml(board, "cap.xml"))
    board.send("close-incident")
    messages.append(xml(board, "cap.xml"))

    cited = [",".join(each.findtext(f"{{*}}{tag}") for tag in ("sender", "identifier", "sent")) for each in messages]
    assert [each.findtext("{*}msgType") for each in messages] == ["Alert", "Update", "Cancel"]
    assert [each.findtext("{*}references") for each in messages] == [None, cited[0], " ".join(cited[:2])]
    assert xml(board, "cap-de.xml").findtext("{*}distributionType") == "Cancel"


def test_another_center_reads_our_alert_back_as_the_same_declaration(desk):
    place = {"text": 'Pier <7> & "Dock"', "lat": 40.0, "lon": -80.0}
    drill = desk.declare(mode="drill", type="ndms", patients=12, location=place)

    [heard] = read_alerts(made(drill, "cap-de.xml"))

    assert (heard.mode, heard.type, heard.patients, heard.location.model_dump()) == ("drill", "ndms", 12, place)


def test_have_gives_the_room_that_is_left_and_none_where_it_is_unknown(board):
    board.report("MERCY", red=1, yellow=5, capabilities={"neuro": False})
    board.depart("MERCY", "red", "red", "yellow")
    mercy, state = xml(board, "have.xml", hospital="MERCY"), xml(board, "have-de.xml", hospital="STATE")

    assert [each.text for each in mercy.iterfind(".//{*}EMSCapacity//{*}TriageCountQuantity")] == ["0", "4", "0", "0"]
    assert (mercy.findtext(".//{*}EMSTrafficStatus"), mercy.findtext(".//{*}Neurosurgery")) == ("Advisory", "false")
    assert state.findtext(".//{*}NameElement") == "State University Hospital"
    assert state.find(".//{*}EMSCapacity") is None


@pytest.mark.slow
async def test_a_worker_keeps_values_out_of_its_faults_and_is_replaced_when_it_dies():
    workers = Workers()
    try:
        with pytest.raises(WorkFailed, match="ValueError") as fault:
            await workers.run(int, "a name")
        with pytest.raises(Unreachable):
            await workers.run(os._exit, 1)

        assert "a name" not in str(fault.value)
        assert await workers.run(os.getpid) != os.getpid()
    finally:
        await workers.end_idle(0)
