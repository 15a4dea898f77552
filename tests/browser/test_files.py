import pytest
from playwright.sync_api import expect

from tests.browser.chromium import button, dialog, field, panel
from tests.files.alerts import alert, info, post
from tests.support.centre import Centre

LIST = """Hospital,Town,Lat,Lon,Trauma,ED
Mercy Medical Center,,40.030,-80.000,Level II,yes
Orchard Hospital,Canonsburg,40.26,-80.19,Level III,yes
Quarry Clinic,Washington,40.17,-80.25,,no
"""


@pytest.fixture(scope="module")
def centre(browser, tmp_path_factory):
    """Its own, since an alert shows on every dispatcher's screen and an import changes the region."""
    with Centre(tmp_path_factory.mktemp("files")) as running:
        yield running


def test_one_tap_turns_an_alert_into_a_drill(screens, dispatcher):
    desk = screens.open()
    post(dispatcher, alert(body=info("Bus &lt;b&gt;overturned") + info("Autobús volcado", "es-US")))

    expect(panel(desk, "Inbox")).to_contain_text("Bus <b>overturned")
    button(desk, "Declare a drill").click()

    expect(desk.get_by_role("heading", name="Canal Street")).to_be_visible()
    assert [each["mode"] for each in dispatcher.get("/open-incidents")["items"]] == ["drill"]
    expect(panel(desk, "Inbox")).to_be_hidden()


def test_an_alert_that_names_no_mode_offers_each_and_can_be_cleared(screens, dispatcher):
    post(dispatcher, alert(status="Draft"))
    desk = screens.open()

    expect(button(panel(desk, "Inbox"), "Declare")).to_have_count(3)
    button(desk, "Clear").click()

    expect(panel(desk, "Inbox")).to_be_hidden()
    assert dispatcher.get("/inbox")["items"] == []


def test_the_board_saves_any_file_that_the_centre_offers(screens, dispatcher, incident):
    board = screens.open()
    button(board, "Files").click()

    expect(button(dialog(board), "Save")).to_have_count(len(dispatcher.rows(incident, "exports")))
    with board.expect_download() as saving:
        button(board, "Save capacity.csv").click()

    assert saving.value.suggested_filename.endswith(f"-drill-{incident}-capacity.csv")
    assert "Mercy Medical Center" in saving.value.path().read_text("utf-8-sig")


def test_an_admin_previews_a_list_on_a_map_takes_a_row_left_out_and_applies_it(screens, dispatcher):
    admin = screens.open("admin")
    admin.goto(f"{screens.centre.url}/#/import")
    field(admin, "Hospital list").set_input_files({"name": "a.csv", "mimeType": "text/csv", "buffer": LIST.encode()})
    button(admin, "Preview").click()

    expect(panel(admin, "Preview").locator(".map-mark.tone-good")).to_have_text(["ORCHARD"])
    expect(panel(admin, "Your edits, kept")).to_contain_text("MERCY keeps trauma_level 1")
    button(admin, "Take Quarry Clinic").click()
    button(admin, "Add 2 hospitals").click()

    expect(admin.get_by_text("Riverton County is applied")).to_be_visible()
    assert {"Orchard Hospital", "Quarry Clinic"} < {each["name"] for each in dispatcher.get("/hospitals")["items"]}
