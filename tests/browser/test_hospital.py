"""What a hospital must answer is inside a phone's view, wherever the page was scrolled."""

from playwright.sync_api import expect

from tests.browser.chromium import PHONE, button
from tests.browser.staging import depart, load


def scroll_to_the_end(page):
    page.evaluate("scrollTo(0, document.body.scrollHeight)")


def test_sending_counts_brings_a_waiting_unit_into_view(screens, dispatcher):
    incident = dispatcher.declare()
    dispatcher.send("acknowledge-alert", incident=incident, hospital="MERCY")
    nurse = screens.open("hospital", "MERCY", size=PHONE)
    nurse.locator("[name=red]").fill("3")
    depart(dispatcher, incident, "Medic 1", "MERCY", load("r"))
    expect(button(nurse, "Acknowledge Medic 1")).to_be_visible()

    button(nurse, "Send counts").click()

    expect(button(nurse, "Update counts")).to_be_visible()
    expect(button(nurse, "Acknowledge Medic 1")).to_be_in_viewport()


def test_a_new_unit_stands_in_the_header_until_it_is_acknowledged(screens, dispatcher, incident):
    nurse = screens.open("hospital", "MERCY", size=PHONE)
    expect(button(nurse, "Report totals")).to_be_visible()
    scroll_to_the_end(nurse)
    notice = nurse.get_by_text("To answer: Medic 1 is on its way")

    depart(dispatcher, incident, "Medic 1", "MERCY", load("r"))

    expect(notice).to_be_in_viewport()
    button(nurse, "Show what to answer").click()
    expect(button(nurse, "Acknowledge Medic 1")).to_be_in_viewport()
    button(nurse, "Acknowledge Medic 1").click()
    expect(notice).to_be_hidden()


def test_the_order_to_stand_down_comes_into_view_and_the_header_says_closed(screens, dispatcher, incident):
    nurse = screens.open("hospital", "MERCY", size=PHONE)
    expect(button(nurse, "Report totals")).to_be_visible()
    scroll_to_the_end(nurse)

    dispatcher.send("close-incident", incident=incident, reason="The exercise is over")

    expect(nurse.get_by_text("Stand down: the incident is closed.")).to_be_in_viewport()
    scroll_to_the_end(nurse)
    expect(nurse.get_by_text("This incident is over")).to_be_in_viewport()
