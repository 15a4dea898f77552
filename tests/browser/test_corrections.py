"""A mistake is put right on one screen, and every other screen sees and hears that."""

import re

from playwright.sync_api import expect

from tests.browser.chromium import PHONE, button, dialog, field, panel
from tests.browser.staging import counts, depart, load
from tests.browser.steps import figure, header, heard, hears, open_link, press
from tests.support.waiting import until


def title(page):
    return page.get_by_role("heading", level=1)


def received(dispatcher, incident):
    return dispatcher.row(incident, "capacity", "MERCY")["received"]


def test_a_false_alarm_is_canceled_and_reopened_and_everyone_is_told(screens, dispatcher, incident):
    board, wall, nurse = screens.open(), screens.open("observer"), screens.open("hospital", "MERCY", size=PHONE)
    for page in [board, wall, nurse]:
        expect(title(page)).to_have_text("Canal Street")

    heard(board, "false alarm")
    board.keyboard.type("Nobody there\n")

    expect(nurse.get_by_text("Stand down: the incident was canceled")).to_be_in_viewport()
    expect(header(nurse)).to_contain_text("CANCELED")
    expect(header(wall)).to_contain_text("CANCELED as a false alarm")
    for page in [nurse, wall]:
        hears(page, 0)
    button(nurse, "Done").click()
    board.get_by_role("link", name="CMED").click()
    panel(board, "Past incidents").get_by_role("link", name="Canceled: false alarm").first.click()

    button(board, "Reopen the incident").click()
    field(board, "Reason").fill("It was the next street")
    press(board, "Enter")

    expect(panel(nurse, "Important update")).to_contain_text("is open again")
    nurse.wait_for_function("sounds.sounding")
    expect(header(wall)).to_contain_text("is open again")
    expect(header(wall)).not_to_contain_text("CANCELED")


def test_a_drill_that_is_real_is_put_right_with_nothing_typed_again(screens, dispatcher, incident):
    depart(dispatcher, incident, "Medic 1", "MERCY", load("r"))
    board, medic = screens.open(), screens.open("scene", size=PHONE)
    expect(header(medic)).to_contain_text("This is not a real incident")

    heard(board, "actual")
    expect(field(dialog(board), "Actual")).to_be_focused()
    press(board, "Space", "Enter")

    expect(panel(medic, "Important update")).to_contain_text("It is an actual incident")
    expect(header(medic)).not_to_contain_text("This is not a real incident")
    expect(panel(board, "Trips")).to_contain_text("Medic 1")


def test_a_merge_moves_every_screen_and_a_link_keeps_its_load_and_its_outbox(screens, dispatcher, incident):
    second = dispatcher.declare(location={"text": "Canal Bridge", "lat": 40.001, "lon": -80.0})
    medic, nurse = open_link(screens, dispatcher, second), open_link(screens, dispatcher, incident, hospital="MERCY")
    board = screens.open()
    board.get_by_role("link", name="Canal Bridge").click()
    button(medic, "Add yellow").click()

    button(panel(board, "Needs doing now"), "Merge").click()
    button(board, "Merge into Canal Street").click()

    for page in [board, medic, nurse]:
        expect(title(page)).to_have_text("Canal Street")
        expect(header(page)).to_contain_text("MERGED: the incident at Canal Bridge")
    hears(medic, 0)
    assert board.url.endswith(incident)
    depart(dispatcher, incident, "Medic 1", "STATE", load("r"))
    expect(panel(medic, "Sent")).to_contain_text("Medic 1")
    medic.route("**/commands/*", lambda route: route.abort())
    medic.get_by_role("radio").first.check()
    button(medic, "Send to").click()
    expect(header(medic)).to_contain_text("1 entry waiting")
    medic.reload()
    expect(title(medic)).to_have_text("Canal Street")
    medic.unroute("**/commands/*")
    until(lambda: dispatcher.get(f"/incidents/{incident}/reconciliation")["sent"] == counts(1, 1))


def test_a_merge_from_the_keyboard_can_keep_the_incident_that_is_shown(screens, dispatcher, incident):
    board = screens.open()
    expect(title(board)).to_have_text("Canal Street")
    second = dispatcher.declare(location={"text": "Mill Lane"})

    heard(board, "merge")
    dialog(board).get_by_role("radio").check()
    button(board, "Keep Canal Street instead").click()
    button(board, "Merge into Canal Street").click()

    assert until(lambda: dispatcher.get(f"/incidents/{second}")["merged_into"]) == incident


def test_two_trips_of_one_unit_are_told_apart_in_the_keyboard_entry(screens, dispatcher, incident):
    depart(dispatcher, incident, "Medic 1", "MERCY", load("r"))
    depart(dispatcher, incident, "Medic 1", "STATE", load("gg"))
    board = screens.open()

    board.locator("#heard").fill("medic 1 arr")

    expect(board.get_by_role("option").filter(has_text="1 red to Mercy")).to_have_count(1)
    expect(board.get_by_role("option").filter(has_text="2 green to State")).to_have_count(1)


def test_an_old_entry_is_voided_restored_and_corrected_from_the_keyboard(screens, dispatcher, incident):
    trip = depart(dispatcher, incident, "Medic 1", "MERCY", load("r"))
    dispatcher.send("record-arrival", incident=incident, trip=trip, hospital="MERCY")
    dispatcher.send("report-walk-ins", incident=incident, hospital="MERCY", counts=counts(yellow=2))
    for _ in range(31):
        dispatcher.send("report-walk-ins", incident=incident, hospital="STATE", counts=counts(green=1))
    board = screens.open()
    expect(figure(board, "Received")).to_have_text("34")

    for words, left in [("void walk mercy", "32"), ("restore walk", "34")]:
        heard(board, words)
        expect(dialog(board)).to_contain_text("2 yellow")
        press(board, "Enter")
        expect(figure(board, "Received")).to_have_text(left)
    heard(board, "medic 1 correct")
    expect(button(board, "Add red")).to_be_focused()
    press(board, "Space")
    button(board, "Save the correction").press("Enter")

    until(lambda: received(dispatcher, incident) == counts(2, 2))


def test_a_hospital_finds_an_old_arrival_in_its_log_voids_it_and_takes_that_back(screens, dispatcher, incident):
    trip = depart(dispatcher, incident, "Medic 1", "MERCY", load("r"))
    dispatcher.send("record-arrival", incident=incident, trip=trip, hospital="MERCY")
    for _ in range(31):
        dispatcher.send("report-walk-ins", incident=incident, hospital="MERCY", counts=counts(green=1))
    nurse = screens.open("hospital", "MERCY", size=PHONE)

    field(nurse, "Find an entry").fill("medic1")
    button(panel(nurse, "Your log"), "Void: Medic 1 arrived").click()
    button(nurse, "Void it").click()
    expect(figure(nurse, "Received in all")).to_have_text("31")
    button(nurse, "Undo").click()

    expect(figure(nurse, "Received in all")).to_have_text("32")


def test_a_repeated_death_and_a_mistyped_tag_are_voided(screens, dispatcher, incident):
    for place in ["By the gate", "Near the gate"]:
        dispatcher.send("record-death", incident=incident, place=place, tag="T9")
    dispatcher.send("tag-patient", incident=incident, tag="T1O", category="red")
    board = screens.open()
    expect(panel(board, "Deaths")).to_contain_text("Same tag as no. 1")
    expect(panel(board, "Deaths")).to_contain_text("1 dead")

    button(panel(board, "Needs doing now"), "Void").click()
    button(board, "Void it").click()
    expect(panel(board, "Deaths").get_by_role("listitem")).to_have_text([re.compile("By the gate")])
    button(panel(board, "Tagged patients"), "Tag T1O").click()
    button(dialog(board), "Void").click()
    button(board, "Void it").click()

    until(lambda: dispatcher.rows(incident, "tagged") == [])


def test_closing_with_people_at_the_scene_names_them_and_takes_a_reason(screens, dispatcher, incident):
    dispatcher.send("update-incident", incident=incident, triage=counts(red=4))
    board = screens.open()
    expect(figure(board, "Still on scene")).to_have_text("4")

    heard(board, "close inc")
    expect(dialog(board)).to_contain_text("Still at the scene: 4 red.")
    expect(field(board, "Reason for closing now")).to_be_focused()
    assert not dialog(board).locator("form").evaluate("form => form.checkValidity()")
    board.keyboard.type("They refused transport\n")

    expect(header(board)).to_contain_text("CLOSED")
