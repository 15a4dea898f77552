from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

from playwright.sync_api import expect

from tests.browser.chromium import button, dialog, field, panel
from tests.browser.staging import counts, depart, load
from tests.browser.steps import heard, press, tab_to
from tests.support.waiting import until


def only_incident(dispatcher):
    return until(lambda: dispatcher.get("/open-incidents")["items"])[0]


def test_a_dispatcher_declares_from_the_keyboard_and_a_town_finds_its_coordinates(screens, dispatcher):
    board = screens.open()

    tab_to(board, button(board, "Declare an incident"))
    press(board, "Enter")
    expect(field(board, "Actual")).to_be_focused()
    press(board, "ArrowRight", "Tab", "Space", "Tab")
    board.keyboard.type("Washington, PA")
    expect(dialog(board).get_by_role("option").first).to_contain_text("Washington")
    press(board, "Enter")
    expect(dialog(board).get_by_role("option")).to_have_count(0)
    press(board, "Enter")

    declared = only_incident(dispatcher)
    assert (declared["mode"], declared["type"]) == ("drill", "trauma")
    assert (round(declared["location"]["lat"]), round(declared["location"]["lon"])) == (40, -80)


def test_a_tap_on_the_map_places_the_scene_with_no_tile_server(screens, dispatcher):
    board = screens.open()
    button(board, "Declare an incident").click()
    field(board, "Test").check()
    field(board, "Other").check()
    expect(board.locator(".map-county").first).to_be_attached()

    board.get_by_role("application").click()
    button(board, "Declare a test").click()

    assert 39.9 < only_incident(dispatcher)["location"]["lat"] < 40.4


def test_what_is_heard_by_radio_is_entered_from_the_keyboard_with_its_real_time(screens, dispatcher, incident):
    board = screens.open()
    expect(board.get_by_role("row", name="Corner").get_by_text("Called")).to_be_visible()
    then = datetime.now(UTC).replace(second=0, microsecond=0) - timedelta(minutes=7)

    heard(board, "corner cap")
    press(board, "1", "Tab", "3", "Tab", "8")
    tab_to(board, field(board, "When it happened"))
    board.keyboard.type(then.astimezone(ZoneInfo("America/New_York")).strftime("%H%M\n"))
    heard(board, "mercy send")
    board.keyboard.type("Medic 9")
    press(board, "Tab", "2", "Enter")
    expect(panel(board, "Trips")).to_contain_text("Medic 9")
    heard(board, "medic 9 arr")
    tab_to(board, button(board, "Record the arrival"))
    press(board, "Enter")

    until(lambda: dispatcher.row(incident, "capacity", "MERCY")["received"] == counts(red=2))
    corner = dispatcher.row(incident, "capacity", "CORNER")
    assert (corner["reported"], datetime.fromisoformat(corner["reported_at"])) == (counts(1, 3, 8), then)


def test_a_silent_hospital_needs_doing_until_its_answer_is_entered(screens, dispatcher):
    dispatcher.declare(speed=200, sectors=["hills"])
    board = screens.open()
    matter = panel(board, "Needs doing now").get_by_role("listitem").filter(has_text="Telephone Mercy")
    expect(panel(board, "Radio script")).to_contain_text("second call")

    button(matter, "Answered").click()
    button(board, "Record the answer").click()

    expect(matter).to_be_hidden()


def test_closing_with_a_gap_names_it_and_takes_a_reason(screens, dispatcher, incident):
    depart(dispatcher, incident, "Medic 1", "MERCY", load("r"))
    board = screens.open()

    button(board, "Close incident").click()
    expect(dialog(board)).to_contain_text("Medic 1 left and has not arrived.")
    field(board, "Reason for closing with a gap").fill("Confirmed by telephone")
    button(board, "Close with the gap").click()

    expect(button(board, "Final counts")).to_be_visible()


def test_a_dispatcher_turns_between_open_incidents_and_to_the_wall(screens, dispatcher, incident):
    dispatcher.declare(mode="actual", location={"text": "Mill Lane"})
    board = screens.open()
    expect(board.get_by_role("heading", level=1)).to_have_text("Mill Lane")

    board.get_by_role("link", name="Canal Street").click()
    expect(board.get_by_role("heading", level=1)).to_have_text("Canal Street")
    button(board, "Menu").click()
    button(dialog(board), "Wall").click()

    expect(board.get_by_text("Room left at each hospital")).to_be_visible()
    expect(board.get_by_role("heading", level=1)).to_have_text("Mill Lane")


def test_an_arrival_takes_a_few_letters_and_enter_twice(screens, dispatcher, incident):
    depart(dispatcher, incident, "Medic 5", "MERCY", load("r"))
    board = screens.open()
    expect(panel(board, "Trips")).to_contain_text("Medic 5")

    heard(board, "medic5 arr")
    press(board, "Enter")

    until(lambda: dispatcher.row(incident, "capacity", "MERCY")["received"] == counts(red=1))


def test_untouched_totals_are_not_recorded_as_nobody(screens, dispatcher, incident):
    board = screens.open()
    expect(panel(board, "Hospitals")).to_contain_text("Mercy")

    heard(board, "mercy tot")
    press(board, "Enter")

    expect(dialog(board)).to_contain_text("If there are none, enter 0.")
    press(board, "0", "Enter")
    until(lambda: dispatcher.row(incident, "reconciliation", "MERCY")["reported"] == counts())
