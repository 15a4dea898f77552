import csv
import io
import zipfile

import pytest
from xlsxwriter import Workbook

from cmed_records.importing.listing import read_list
from cmed_records.importing.region_file import merged_file, new_file
from cmed_records.importing.values import angle, trauma_levels
from cmed_schemas.documents import read_document
from cmed_schemas.features.importing import ListOptions
from cmed_schemas.features.region.file import Region
from cmed_schemas.problems import Invalid, TooLarge

ROWS = [
    ["Hospital", "City", "State", "ZIP", "County", "Latitude", "Longitude", "Trauma Level", "Type", "Status"],
    ["Harbor View Hospital", "Quincy", "MA", "02169", "Norfolk", 42.251, -71.013, "Level II", "General", "Open"],
    ["Clínica San José, Norte", "Lawrence", "MA", "01841", "Essex", "", "", "", "General", "Open"],
    ["Maple Children's Hospital", "Boston", "MA", "02115", "Suffolk", 42.337, -71.105, "Level I", "General", "Open"],
    ["Quiet Pines", "Salem", "MA", "01970", "Essex", 42.51, -70.9, "", "Psychiatric", "Open"],
    ["Old Mill Hospital", "Lynn", "MA", "01904", "Essex", 42.48, -70.96, "", "General", "Closed"],
    ["HARBOR VIEW HOSP., INC", "Quincy", "MA", "02169", "Norfolk", 42.252, -71.014, "", "General", "Open"],
    ["Bayside Hospital", "Warwick", "RI", "02886", "Kent", 41.7, -71.47, "", "General", "Open"],
]
ZIPS_AS_NUMBERS = [[int(cell) if str(cell).isdigit() else cell for cell in row] for row in ROWS]


def as_text(rows, separator=",", encoding="utf-8"):
    text = io.StringIO()
    csv.writer(text, delimiter=separator).writerows(rows)
    return text.getvalue().encode(encoding)


def as_xlsx(**sheets):
    content = io.BytesIO()
    with Workbook(content, {"in_memory": True}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for line, row in rows.items() if isinstance(rows, dict) else enumerate(rows):
                sheet.write_row(line, 0, row)
    return content.getvalue()


def as_ods(rows):
    cell = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'
    body = "".join(f"<table:table-row>{''.join(map(cell.format, row))}</table:table-row>" for row in rows)
    spaces = " ".join(f'xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"' for n in ("office", "table", "text"))
    sheet = f'<office:spreadsheet><table:table table:name="List">{body}</table:table></office:spreadsheet>'
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as parts:
        parts.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        parts.writestr("META-INF/manifest.xml", "<manifest/>")
        parts.writestr(
            "content.xml",
            f"<office:document-content {spaces}><office:body>{sheet}</office:body></office:document-content>",
        )
    return content.getvalue()


def each_number(change):
    return [[change(str(cell)) if isinstance(cell, float) else cell for cell in row] for row in ROWS]


CLEAN = as_text(ROWS)


def listing(content=CLEAN, **options):
    return read_list(content, ListOptions(**options))


def imported(content=CLEAN, **options):
    return new_file(listing(content, **options), {})[0]


def hospitals(text):
    return {each.id: each for each in read_document(Region, text).hospitals}


def remarks(content=CLEAN, **options):
    return {each.line: each.text for each in listing(content, **options).remarks}


def test_open_emergency_departments_become_a_region_with_ids_that_can_be_said():
    region = read_document(Region, imported())

    assert (region.name, region.timezone) == ("Massachusetts and Rhode Island", "America/New_York")
    assert [(each.id, each.trauma_level, each.pediatric_trauma_level, each.sectors) for each in region.hospitals] == [
        ("BAYSIDE", None, None, ("kent",)),
        ("CLINICA", None, None, ("essex",)),
        ("HARBOR-VIEW", 2, None, ("norfolk",)),
        ("MAPLE", None, 1, ("suffolk",)),
    ]


def test_every_row_that_is_left_out_merged_or_roughly_placed_is_named_with_the_reason():
    said = remarks()

    assert said[3] == "placed at the middle of ZIP code 01841, since the list gives no position"
    assert said[5] == "left out: it is a psychiatric or addiction hospital"
    assert said[6] == "left out: it is closed"
    assert said[7] == "merged with line 2, which is the same hospital"


SAVED = {
    "tabs in UTF-16": as_text(ROWS, "\t", "utf-16"),
    "UTF-16 with no mark": as_text(ROWS, encoding="utf-16-be"),
    "Windows-1252": as_text(ROWS, encoding="cp1252"),
    "Mac Roman": as_text(ROWS, encoding="mac_roman"),
    "decimal commas": as_text(each_number(lambda number: number.replace(".", ",")), ";"),
    "wide digits": as_text(each_number(lambda number: number.replace("4", "\uff14").replace("-", "\u2212"))),
    "a title and blank rows": as_text([["Hospitals"], [], ROWS[0], [""] * 10, *ROWS[1:], []]),
    "capitals": as_text([[str(cell).upper() for cell in row] for row in ROWS]),
    "another order": as_text([row[::-1] for row in (ROWS[0], *ROWS[:0:-1])]),
    "XLSX": as_xlsx(Notes=[["Checked in March"]], List=ZIPS_AS_NUMBERS),
    "ODS": as_ods(ROWS),
}


@pytest.mark.parametrize("how", SAVED)
def test_a_list_gives_the_same_region_however_it_was_saved(how):
    assert imported(SAVED[how]) == imported()


REFUSED = {
    "line 2: This line has a letter in an unknown encoding": b"Name\n" + "Лечебница".encode("cp1251"),
    "line 2: A quotation mark": b'Name,Town\n"Open Hospital,Lynn\nNext Hospital,Salem\n',
    "line 2: Two columns are headed ZIP": b"Name,ZIP,ZIP\nOne Hospital,02169,01841\n",
    "No row has a heading such as Name": b"Stop,Village\nOne Hospital,Lynn\n",
    "North and South could each be the list": as_xlsx(North=ROWS, South=ROWS),
    "This workbook cannot be opened": as_xlsx(List=ROWS)[:500],
    "time zone cannot be told": b"Name,Town\nOne Hospital,Springfield\n",
    "The file is empty": b"",
    "only headings": as_text(ROWS[:1]),
}


@pytest.mark.parametrize("cause", REFUSED)
def test_what_is_ambiguous_or_broken_is_refused_with_its_cause(cause):
    with pytest.raises(Invalid, match=cause):
        imported(REFUSED[cause])


def test_too_many_rows_or_a_stray_cell_far_away_is_refused():
    for content in (b"Name\n" + b"A\n" * 50_001, as_xlsx(List={0: ROWS[0], 1_000_000: ["stray"]})):
        with pytest.raises(TooLarge):
            listing(content)


def test_options_settle_what_the_file_leaves_open():
    own = "Stop,Village\nŁąka Hospital,Springfield\n".encode("cp1250")
    [found] = hospitals(imported(own, encoding="cp1250", column="name=Stop|town=Village", state="MA")).values()

    assert (found.name, round(found.location.lat)) == ("Łąka Hospital", 42)
    assert "QUIET-PINES" in hospitals(imported(keep="quiet pines"))
    assert imported(as_xlsx(North=ROWS[:2], South=ROWS), sheet="south") == imported()


def test_a_state_or_a_county_narrows_the_list_and_a_misspelled_one_is_refused():
    assert list(hospitals(imported(state="Rhode Island"))) == ["BAYSIDE"]
    assert list(hospitals(imported(county="essex county, Suffolk"))) == ["CLINICA", "MAPLE"]
    with pytest.raises(Invalid, match="Did you mean Suffolk"):
        listing(county="Sufolk")


def test_a_column_that_says_who_has_an_emergency_department_is_believed():
    content = b"Name,ZIP,ED?\nLake Rehabilitation Hospital,02169,Yes\nHill General Hospital,01841,N\n"

    assert [each.name for each in hospitals(imported(content)).values()] == ["Lake Rehabilitation Hospital"]


@pytest.mark.parametrize("position", ["42.25,71.01", "-71.01,42.25"])
def test_a_lost_minus_sign_or_swapped_columns_are_mended_and_said_to_be(position):
    content = f"Name,ZIP,Lat,Lon\nOne Hospital,02169,{position}\n".encode()

    assert hospitals(imported(content))["ONE"].location.model_dump() == {"lat": 42.25, "lon": -71.01}
    assert "mended" in remarks(content)[2]


def test_namesakes_in_different_towns_stay_apart_with_ids_of_their_own():
    content = b"Name,Town,State\n" + b"".join(b"Mercy Hospital,%s,MA\n" % town for town in (b"Lynn", b"Salem", b"Ware"))

    assert list(hospitals(imported(content))) == ["MERCY-LYNN", "MERCY-SALEM", "MERCY-WARE"]


@pytest.mark.parametrize(
    ("cell", "levels"),
    [
        ("LEVEL I ADULT, LEVEL II PEDIATRIC", (1, 2)),
        ("Peds: 1; Adult: 3", (3, 1)),
        ("Level II, Level I Pediatric", (2, 1)),
        ("Level I adult and pediatric", (1, 1)),
        ("L4", (4, None)),
        ("2.0", (2, None)),
        ("Not designated", (None, None)),
    ],
)
def test_trauma_levels_are_read_from_free_text(cell, levels):
    assert trauma_levels(cell) == levels


def test_a_trauma_level_in_doubt_is_left_out_and_said_to_be():
    assert "given no trauma level" in remarks(b"Name,Lat,Lon,Trauma\nOne Hospital,42.2,-71.0,II or III\n")[2]


@pytest.mark.parametrize("cell", ["-71.5", "71,5 W", "W 71° 30'", "71°30'00\"W", "(71.5)"])
def test_a_longitude_is_read_as_people_write_it(cell):
    assert angle(cell) == -71.5


def test_importing_again_follows_the_list_except_where_the_region_was_edited():
    edited = (
        imported()
        .replace("name: Harbor View Hospital\n", "name: The Harbor  # as said on the air\n")
        .replace("- id: MAPLE\n", "- id: KIDS\n")
        .replace("  pediatric_trauma_level: 1\n", "")
    )
    edited = edited[: edited.index("- id: BAYSIDE")] + edited[edited.index("- id: CLINICA") :]
    newer = CLEAN.replace(b"Level II", b"Level III") + b"Upland Hospital,Ware,MA,01082,Hampshire,,,,General,Open\r\n"

    text, _ = merged_file(listing(newer), edited)
    found = hospitals(text)

    assert list(found) == ["CLINICA", "HARBOR-VIEW", "KIDS", "UPLAND"]
    assert (found["HARBOR-VIEW"].name, found["HARBOR-VIEW"].trauma_level) == ("The Harbor", 3)
    assert found["KIDS"].pediatric_trauma_level is None
    assert "# as said on the air" in text
    assert merged_file(listing(newer), text)[0] == text


def test_a_hospital_that_the_list_has_closed_stays_and_is_named():
    closed = CLEAN.replace(b"-71.47,,General,Open", b"-71.47,,General,Closed")

    text, merged = merged_file(listing(closed), imported())

    assert "BAYSIDE" in hospitals(text)
    assert [each.name for each in merged.remarks] == ["Bayside Hospital"]


def test_yes_or_no_columns_give_trauma_centers_and_burns_whatever_the_type_says():
    content = b"""NAME,ZIP,TYPE,ADULT_MAJOR_TRAUMA,PEDIATRIC_MAJOR_TRAUMA,CRITICAL_BURNS
Capitol Hospital,20010,General,Y,,Y
Maple Children's Hospital,20010,Specialty,,Y,Y
Quiet Hospital,20010,General,N,,
Eye Hospital,20010,Specialty,,,
"""
    found = hospitals(imported(content))

    assert {
        key: (each.trauma_level, each.pediatric_trauma_level, each.capabilities) for key, each in found.items()
    } == {
        "CAPITOL": (2, None, ("burn",)),
        "MAPLE": (None, 2, ("burn", "pediatric")),
        "QUIET": (None, None, ()),
    }
    assert [each.line for each in listing(content).remarks if "only that it takes major trauma" in each.text] == [2, 3]


def test_a_psychiatric_hospital_is_left_out_although_it_has_an_emergency_service():
    content = b"Facility Name,ZIP,Hospital Type,Emergency Services\nA One,02906,Acute,Yes\nElm,02906,Psychiatric,Yes\n"

    assert "psychiatric" in remarks(content)[3]
    assert len(listing(content).hospitals) == 1
    assert len(listing(content, keep="Elm").hospitals) == 2


@pytest.mark.parametrize(
    ("name", "key"),
    [
        ("EMMA PENDLETON BRADLEY HOSPITAL", "BRADLEY"),
        ("William W. Backus Hospital", "BACKUS"),
        ("Commonwealthcare Mary Lane Hospital", "LANE"),
        ("Roger Williams Medical Center", "ROGER-WILLIAMS"),
        ("Charlotte Hungerford Hospital", "HUNGERFORD"),
        ("Margaret Pendleton Hospital", "PENDLETON"),
    ],
)
def test_a_founders_given_name_is_no_id(name, key):
    assert list(hospitals(imported(f"Name,ZIP\n{name},02906\n".encode()))) == [key]


def test_the_lists_value_can_be_chosen_over_one_that_no_import_gave():
    typed = "".join(line for line in imported().splitlines(keepends=True) if not line.startswith("#"))
    newer = CLEAN.replace(b"Level II", b"Level III")
    [offered] = [each.prefer for each in merged_file(listing(newer), typed)[1].remarks]

    for prefer in (offered, "harbor-view", "*"):
        assert hospitals(merged_file(listing(newer, prefer=prefer), typed)[0])["HARBOR-VIEW"].trauma_level == 3
    with pytest.raises(Invalid, match="Did you mean HARBOR-VIEW"):
        merged_file(listing(newer, prefer="HARBOUR-VIEW"), typed)


def test_a_hospital_that_was_removed_by_hand_can_be_taken_again_with_its_id():
    whole = imported()
    without = whole[: whole.index("- id: BAYSIDE")] + whole[whole.index("- id: CLINICA") :]
    [remark] = merged_file(listing(), without)[1].remarks

    assert remark.may_keep
    assert hospitals(merged_file(listing(keep=remark.name), without)[0]) == hospitals(whole)
