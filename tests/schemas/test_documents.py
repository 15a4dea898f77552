import pytest

from cmed_schemas.documents import MOST_BYTES, read_document
from cmed_schemas.features.region.file import Region
from cmed_schemas.problems import Invalid, TooLarge

FILE = """\
id: lakeside
name: Lac Léman County
timezone: America/New_York
hospitals:
  - id: NO
    name: North Hospital
    radio_id: 0123
    location: {lat: 42.36, lon: -71.07}
"""


def only_fault(content):
    with pytest.raises(Invalid) as raised:
        read_document(Region, content)
    (fault,) = raised.value.problem.faults
    return fault


def test_a_value_means_what_its_field_says_and_not_what_yaml_would_guess():
    (hospital,) = read_document(Region, FILE).hospitals

    assert (hospital.id, hospital.radio_id, hospital.location.lat) == ("NO", "0123", 42.36)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_a_file_reads_the_same_however_it_was_saved(encoding, newline):
    assert read_document(Region, FILE.replace("\n", newline).encode(encoding)) == read_document(Region, FILE)


@pytest.mark.parametrize(
    ("typed", "instead"),
    [("    name", "\u00a0\u00a0\u00a0\u00a0name"), ("timezone", "Timezone"), ("\nhospitals", "\nnote:\nhospitals")],
)
def test_odd_spaces_capitals_and_empty_fields_change_nothing(typed, instead):
    assert read_document(Region, FILE.replace(typed, instead)) == read_document(Region, FILE)


@pytest.mark.parametrize(
    ("typed", "instead"),
    [
        ("-71.07", "\u221271.07"),
        ("-71.07", "\u201371.07"),
        ("0123", "\u201c0123\u201d"),
        ("0123", "\u201e0123\u201c"),
        ("North Hospital", "\u2018North Hospital\u2019"),
    ],
)
def test_a_word_processors_minus_and_quotes_mean_what_was_typed(typed, instead):
    assert read_document(Region, FILE.replace(typed, instead)) == read_document(Region, FILE)


@pytest.mark.parametrize("name", ["St. Mary\u2019s \u2013 North", "\u201cOld\u201d North \u201cAnnex\u201d"])
def test_dashes_and_quotes_within_a_name_are_kept(name):
    assert read_document(Region, FILE.replace("North Hospital", name)).hospitals[0].name == name


def test_a_field_left_empty_inside_braces_takes_its_default():
    assert read_document(Region, FILE + "timers: {recall_after: , phone_after: 90}").timers.recall_after == 60


def test_hospitals_can_share_fields_by_an_anchor():
    shared = FILE.replace("  - id: NO", "  - &north\n    id: NO") + "  - {<<: *north, id: SO}\n"

    assert [(each.id, each.radio_id) for each in read_document(Region, shared).hospitals] == [
        ("NO", "0123"),
        ("SO", "0123"),
    ]


@pytest.mark.parametrize(
    ("typed", "instead", "line", "words"),
    [
        ("radio_id", "radoi_id", 7, "Did you mean radio_id?"),
        ("42.36", "142.36", 8, "90"),
        ("42.36", "42,36", 8, "decimals with a point"),
        ("lat: 42.36", "lat:42.36", 8, "a space after each colon"),
        ("    name: North", "\tname: North", 6, "tab"),
        ("North Hospital", '"North Hospital', 6, "quotes"),
        ("-71.07}", "-71.07", 8, "brackets"),
        ("radio_id", "name", 7, "also on line 6"),
        ("hospitals:", "---\nhospitals:", 5, "second document"),
        ("id: lakeside", "```yaml\nid: lakeside", 1, "backticks"),
        ("  - id", "  \u2013 id", 5, "plain hyphen"),
        ("  - id", "  \u2022 id", 5, "plain hyphen"),
        ("North Hospital", "\u201cNorth: Main\u201d", 6, "curly quotes"),
        ("North Hospital", "North\x07Hospital", 6, "control character"),
    ],
)
def test_a_typo_is_named_with_its_line(typed, instead, line, words):
    fault = only_fault(FILE.replace(typed, instead))

    assert fault.line == line
    assert words in fault.message


def test_a_comma_does_not_silently_cut_a_name_short():
    assert "quote text" in only_fault(FILE + "places: [{name: Main St, Newton, location: {lat: 1, lon: 1}}]").message


def test_a_code_page_is_refused_and_not_guessed():
    fault = only_fault(FILE.encode("cp1252"))

    assert (fault.line, "UTF-8" in fault.message) == (2, True)


@pytest.mark.parametrize("content", ["", "# nothing yet\n", "---\n"])
def test_an_empty_file_says_so(content):
    assert only_fault(content).message == "The file is empty."


@pytest.mark.parametrize("content", ["id: &loop [*loop]", "id: " + "[" * 5000 + "]" * 5000])
def test_endless_nesting_is_a_fault_and_no_crash(content):
    assert "deep" in only_fault(content).message


def test_a_file_over_the_limit_is_refused_unread():
    with pytest.raises(TooLarge):
        read_document(Region, b" " * (MOST_BYTES + 1))
