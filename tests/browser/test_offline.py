"""What a screen shows, keeps and lets its user put right while it has no signal."""

import re

from playwright.sync_api import expect

from tests.browser.chromium import PHONE, button, dialog, expect_live, field, panel
from tests.browser.staging import counts, depart, load
from tests.browser.steps import figure, go_offline, lost, open_scene, send_unadvised
from tests.support.waiting import until


def wait_until_installed(page):
    until(lambda: page.evaluate("Boolean(navigator.serviceWorker.controller)"))


def crew_link(screens):
    board = screens.open()
    button(board, "Crew link").click()
    return field(board, "Link").input_value()


def test_what_waits_in_the_outbox_shows_in_a_hospitals_figures_and_counts_once(screens, dispatcher, incident):
    depart(dispatcher, incident, "Medic 1", "MERCY", load("r"))
    nurse = screens.open("hospital", "MERCY", size=PHONE)
    expect(button(nurse, "Medic 1 arrived")).to_be_visible()
    expect(figure(nurse, "Of those, walk-ins")).to_have_text("0")
    go_offline(nurse)

    button(nurse, "Medic 1 arrived").click()
    button(nurse, "Add a walk-in: red").click()

    expect(figure(nurse, "Received in all")).to_have_text("2")
    expect(figure(nurse, "Of those, walk-ins")).to_have_text("1")
    button(nurse, "Update counts").click()
    expect(nurse.locator("[name=red]")).to_have_value("2")
    nurse.context.set_offline(False)
    expect(panel(nurse, "Your log")).to_contain_text("1 red")
    expect(button(nurse, "Outbox")).to_be_hidden()
    expect(figure(nurse, "Received in all")).to_have_text("2")
    assert dispatcher.row(incident, "capacity", "MERCY")["received"] == counts(red=2)


def test_a_crews_link_opens_again_with_no_signal(screens, incident):
    link = crew_link(screens)
    medic = screens.visit(link, size=PHONE, installed=True)
    expect(button(medic, "Add red")).to_be_visible()
    wait_until_installed(medic)
    go_offline(medic)

    again = screens.visit(link, beside=medic)

    expect(button(again, "Add red")).to_be_visible()
    expect(lost(again)).to_be_visible()


def test_a_reload_with_no_signal_keeps_the_age_of_the_figures_and_explains_the_missing_records(screens, incident):
    nurse = screens.open("hospital", "MERCY", installed=True)
    expect(panel(nurse, "Patient records")).to_be_visible()
    wait_until_installed(nurse)
    go_offline(nurse)

    nurse.clock.install(time=nurse.evaluate("Date.now()") / 1000 + 600)
    nurse.reload()

    expect(nurse.locator(".banner").filter(has=lost(nurse))).to_contain_text(re.compile(r"\(1[01]:\d\d"))
    expect(panel(nurse, "Patient records")).to_contain_text("they need a connection")


def test_waiting_entries_are_corrected_and_discarded_before_they_go(screens, dispatcher, incident):
    medic = open_scene(screens)
    go_offline(medic)
    send_unadvised(medic, "Medic 1", "MERCY")
    send_unadvised(medic, "Medic 2", "MERCY")
    button(medic, "Outbox").click()

    button(medic, "Discard this entry").last.click()
    button(medic, "Discard it").click()
    expect(dialog(medic)).not_to_contain_text("Medic 2")
    button(medic, "Correct this entry").click()
    button(dialog(medic), "Add yellow").click()
    button(medic, "Save and send").click()
    expect(dialog(medic)).to_contain_text("1 red, 1 yellow")
    medic.context.set_offline(False)

    expect(dialog(medic)).to_contain_text("Nothing is waiting")
    assert [(trip["unit"], trip["counts"]) for trip in dispatcher.rows(incident, "trips")] == [
        ("Medic 1", counts(1, 1))
    ]


def test_a_refused_departure_stays_under_sent_and_is_given_another_hospital(screens, dispatcher, incident):
    medic = open_scene(screens)
    go_offline(medic)
    send_unadvised(medic, "Medic 1", "MERCY")
    dispatcher.send("close-hospital", incident=incident, hospital="MERCY", reason="Flooding", at="2020-01-01T00:00:00Z")
    medic.context.set_offline(False)

    button(panel(medic, "Sent"), "Refused").click()
    button(medic, "Correct this entry").click()
    field(medic, "Going to").select_option("STATE")
    button(medic, "Save and send").click()

    expect(dialog(medic)).to_contain_text("Nothing is waiting")
    assert [trip["hospital"] for trip in dispatcher.rows(incident, "trips")] == ["STATE"]


def test_the_sign_in_page_names_a_unit_that_was_not_sent_before_access_ended(screens, center, incident):
    medic = open_scene(screens, name="passing crew")
    go_offline(medic)
    send_unadvised(medic, "Medic 1", "MERCY")
    center.caller("admin").call("DELETE", "/api/v1/accounts/passing%20crew")

    medic.context.set_offline(False)

    expect(button(medic, "Sign in")).to_be_visible()
    expect(medic.get_by_text("1 entry that the center does not have")).to_be_visible()
    expect(medic.get_by_text("Medic 1 left for Mercy")).to_be_visible()


def test_a_half_entered_load_outlasts_a_reload_and_a_sent_one_does_not(screens, dispatcher, incident):
    medic = screens.open("scene", size=PHONE)
    aboard = medic.get_by_role("list", name="The load").get_by_role("listitem")
    button(medic, "Add green").click(click_count=11)
    field(medic, "Unit").fill("Bus 4")
    expect(aboard).to_have_count(11)

    medic.reload()
    expect(aboard).to_have_count(11)
    medic.get_by_role("radio").first.check()
    button(medic, "Send to").click()
    expect(panel(medic, "Sent")).to_contain_text("Bus 4")
    medic.reload()

    expect(field(medic, "Unit")).to_have_value("")
    expect(aboard).to_have_count(0)
    assert [trip["counts"] for trip in dispatcher.rows(incident, "trips")] == [counts(green=11)]


def test_a_load_that_was_refused_outlasts_a_reload(screens, dispatcher, incident):
    medic = screens.open("scene", size=PHONE)
    button(medic, "Add red").click()
    field(medic, "Or another hospital").select_option("MERCY")
    dispatcher.send("close-hospital", incident=incident, hospital="MERCY", reason="Flooding")
    button(medic, "Send to").click()
    expect(field(medic, "Reason")).to_be_visible()

    medic.reload()

    expect(button(medic, "Remove patient 1")).to_be_visible()


def test_an_incident_declared_with_no_signal_takes_the_dispatcher_off_the_old_board(screens, incident):
    board = screens.open()
    title = board.get_by_role("heading", level=1)
    expect(title).to_have_text("Canal Street")
    go_offline(board)
    button(board, "Menu").click()
    button(dialog(board), "Declare an incident").click()
    field(board, "Actual").check()
    field(board, "Trauma").check()
    field(board, "Place").fill("Mill Lane")

    dialog(board).locator("[type=submit]").click()

    expect(title).to_have_text("The new incident has not reached the center")
    board.context.set_offline(False)
    expect(title).to_have_text("Mill Lane")


def test_a_phone_too_old_for_abort_signal_any_connects_and_records(screens, dispatcher, incident):
    medic = screens.open("scene", size=PHONE, before=lambda page: page.add_init_script("delete AbortSignal.any"))

    button(medic, "Add red").click()
    medic.get_by_role("radio").first.check()
    button(medic, "Send to").click()

    assert until(lambda: dispatcher.rows(incident, "trips"))[0]["counts"] == counts(red=1)
    expect_live(medic)
