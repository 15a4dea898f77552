"""One intention acts once, and on what it was meant for. Here the commands reach the center."""

from playwright.sync_api import expect

from tests.browser import hands
from tests.browser.chromium import PHONE, button, dialog, field, panel
from tests.browser.staging import counts, depart, load
from tests.browser.steps import heard, press
from tests.support.waiting import until

_MOVE_TO = """(box, [x, y]) => {
  const {left, top, width, height} = box.getBoundingClientRect();
  box.form.style.translate = `${x - left - width / 2}px ${y - top - height / 2}px`;
  box.form.classList.add("moved");
}"""


def states(dispatcher, incident):
    return {trip["unit"]: trip["state"] for trip in dispatcher.rows(incident, "trips")}


def test_a_double_tap_on_arrived_leaves_the_next_unit_on_the_road(screens, dispatcher, incident):
    for unit in ["Medic 1", "Medic 2"]:
        trip = depart(dispatcher, incident, unit, "MERCY", load("r"))
        dispatcher.send("acknowledge-inbound", incident=incident, trip=trip, hospital="MERCY")
    nurse = screens.open("hospital", "MERCY", size=PHONE, before=hands.with_hands)
    first = button(nurse, "Medic 1 arrived", exact=True)

    hands.double_tap(first, between=lambda: expect(first).to_be_hidden())

    assert states(dispatcher, incident) == {"Medic 1": "arrived", "Medic 2": "en-route"}


def test_a_tap_on_a_list_that_just_moved_does_nothing_and_says_so(screens, dispatcher, incident):
    trips = [depart(dispatcher, incident, unit, "MERCY", load("r")) for unit in ["Medic 1", "Medic 2"]]
    for trip in trips:
        dispatcher.send("acknowledge-inbound", incident=incident, trip=trip, hospital="MERCY")
    nurse = screens.open("hospital", "MERCY", before=hands.with_hands)
    spot = hands.aim_at(button(nurse, "Medic 1 arrived", exact=True))
    dispatcher.send("record-arrival", incident=incident, trip=trips[0], hospital="MERCY")
    expect(button(nurse, "Medic 1 arrived", exact=True)).to_be_hidden()

    nurse.mouse.click(*spot)

    expect(nurse.get_by_text("that tap did nothing")).to_be_visible()
    assert hands.sent(nurse) == []
    hands.tap(button(nurse, "Medic 2 arrived", exact=True))
    until(lambda: states(dispatcher, incident)["Medic 2"] == "arrived")


def test_a_double_tap_on_the_alert_changes_nothing_on_the_form_that_replaces_it(screens, dispatcher):
    dispatcher.declare()
    nurse = screens.open("hospital", "STATE", size=PHONE, before=hands.with_hands)
    spot = hands.aim_at(button(nurse, "Acknowledge", exact=True))
    nurse.mouse.click(*spot)
    burn = field(nurse, "Burn")
    expect(burn).to_be_checked()
    # The form is moved, so that the test does not depend on which of its parts this phone puts under the finger.
    burn.evaluate(_MOVE_TO, spot)

    nurse.mouse.click(*spot)

    expect(burn).to_be_checked()
    assert [entry["command"] for entry in hands.sent(nurse)] == ["acknowledge-alert"]


def test_double_taps_on_a_proposal_answer_it_once_and_record_one_trip(screens, dispatcher, incident):
    dispatcher.send("propose-destination", incident=incident, unit="Medic 1", patients=load("r"), hospital="MERCY")
    board = screens.open(before=hands.with_hands)
    departed = button(board, "Departed: Medic 1")

    hands.double_tap(button(board, "Concur: Medic 1"), between=lambda: expect(departed).to_be_visible())
    assert states(dispatcher, incident) == {}
    hands.double_tap(departed)

    assert [entry["command"] for entry in hands.sent(board)] == ["answer-proposal", "record-departure"]
    assert len(dispatcher.rows(incident, "trips")) == 1


def test_quick_taps_on_a_color_each_count(screens, dispatcher, incident):
    nurse = screens.open("hospital", "MERCY", size=PHONE, before=hands.with_hands)

    hands.double_tap(button(nurse, "Add a walk-in: green"))

    until(lambda: dispatcher.row(incident, "capacity", "MERCY")["received"] == counts(green=2))


def test_a_form_and_its_confirmation_name_their_incident_and_back_only_closes_the_form(screens, dispatcher, incident):
    actual = dispatcher.declare(mode="actual", location={"text": "Mill Lane"})
    board = screens.open()
    for place in ["Canal Street", "Mill Lane"]:
        board.get_by_role("link", name=place).click()
        expect(board.get_by_role("heading", level=1)).to_have_text(place)
    heard(board, "mercy walk")
    expect(dialog(board).locator("header")).to_contain_text("Mill Lane")
    press(board, "2")

    board.go_back()
    expect(dialog(board)).to_be_hidden()
    expect(board.get_by_role("heading", level=1)).to_have_text("Mill Lane")
    heard(board, "mercy walk")
    press(board, "1", "Enter")

    expect(board.get_by_role("status").filter(has_text="Walk-ins at Mercy")).to_contain_text("Mill Lane")
    received = [dispatcher.row(each, "capacity", "MERCY")["received"] for each in [actual, incident]]
    assert received == [counts(red=1), counts()]
    board.go_back()
    expect(board.get_by_role("heading", level=1)).to_have_text("Canal Street")


def test_a_late_answer_leaves_the_next_form_as_it_was_typed(screens, dispatcher, incident):
    board = screens.open(before=hands.with_hands)
    expect(panel(board, "Hospitals")).to_contain_text("Mercy")
    heard(board, "mercy walk")
    board.evaluate("hands.holdAnswers()")
    press(board, "1", "Enter")
    hands.wait_until_sent(board)
    press(board, "Escape")
    heard(board, "state send")
    board.keyboard.type("Medic 9")

    hands.settle(board)

    expect(field(dialog(board), "Unit")).to_have_value("Medic 9")
    assert dispatcher.row(incident, "capacity", "MERCY")["received"] == counts(red=1)
