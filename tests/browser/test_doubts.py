"""An entry that looks mistaken is a question to whoever is at the screen, and never stops one that waited."""

from playwright.sync_api import expect

from tests.browser.chromium import PHONE, button, dialog, field, panel
from tests.browser.staging import counts, depart, load
from tests.browser.steps import go_offline, heard, open_scene, press, send_unadvised
from tests.support.waiting import until


def test_an_arrival_before_its_departure_is_questioned_and_corrected_by_keyboard(screens, dispatcher, incident):
    depart(dispatcher, incident, "Medic 1", "MERCY", load("rr"))
    board = screens.open()
    expect(panel(board, "Trips")).to_contain_text("Medic 1")
    heard(board, "medic 1 arr")
    field(board, "When it happened").fill("-30")

    press(board, "Enter")

    expect(dialog(board).get_by_role("alert")).to_contain_text("before the unit left")
    expect(button(board, "Go back and correct it")).to_be_focused()
    press(board, "Enter")
    assert dispatcher.rows(incident, "trips")[0]["state"] == "en-route"
    field(board, "When it happened").fill("")
    press(board, "Enter")
    until(lambda: dispatcher.row(incident, "capacity", "MERCY")["received"] == counts(red=2))


def test_a_medic_is_asked_about_a_unit_sent_twice_but_not_when_it_waited_for_a_signal(screens, dispatcher, incident):
    depart(dispatcher, incident, "Medic 1", "MERCY", load("r"))
    medic = open_scene(screens)
    button(medic, "Add red").click()
    field(medic, "Unit").fill("Medic 1")
    medic.get_by_role("radio").first.check()

    button(medic, "Send to").click()

    expect(medic.get_by_text("Medic 1 already left")).to_be_in_viewport()
    button(medic, "Record it anyway").click()
    expect(button(medic, "Tap a color to begin")).to_be_visible()
    go_offline(medic)
    send_unadvised(medic, "Medic 1", "STATE")
    medic.context.set_offline(False)
    until(lambda: len(dispatcher.rows(incident, "trips")) == 3)


def test_one_tap_is_questioned_too(screens, dispatcher, incident):
    depart(dispatcher, incident, "Medic 1", "MERCY", [{"category": "red", "tag": "T1"}])
    dispatcher.send("propose-destination", incident=incident, unit="Medic 1", patients=load("y"), hospital="STATE")
    medic = screens.open("scene", size=PHONE)
    [proposal] = dispatcher.rows(incident, "proposals")
    dispatcher.send("answer-proposal", incident=incident, proposal=proposal["id"])

    button(medic, "Departed: Medic 1").click()
    button(dialog(medic), "Do not record it").click()
    assert len(dispatcher.rows(incident, "trips")) == 1
    button(medic, "Departed: Medic 1").click()
    button(dialog(medic), "Record it anyway").click()

    until(lambda: len(dispatcher.rows(incident, "trips")) == 2)


def test_declaring_near_an_open_incident_asks_whether_it_is_the_same(screens, dispatcher, incident):
    board = screens.open()

    def declare_beside_it():
        board.get_by_role("link", name="CMED").click()
        button(board, "Declare an incident").click()
        field(board, "Drill").check()
        field(board, "Trauma").check()
        field(board, "Place").fill("40.001, -80.001")
        button(board, "Declare a drill").click()
        expect(dialog(board)).to_contain_text("Is this the same one?")

    declare_beside_it()
    button(board, "Open that one").click()
    expect(board.get_by_role("heading", level=1)).to_have_text("Canal Street")
    assert len(dispatcher.get("/open-incidents")["items"]) == 1

    declare_beside_it()
    button(board, "It is another").click()
    expect(board.get_by_role("heading", level=1)).to_have_text("40.001, -80.001")
    assert "merge-incidents" not in [each["command"] for each in dispatcher.get(f"/incidents/{incident}")["attention"]]
