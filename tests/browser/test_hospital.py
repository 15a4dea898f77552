"""What a hospital must answer is inside a phone's view, wherever the page was scrolled."""

import re

from playwright.sync_api import expect

from tests.browser.chromium import PHONE, button, panel, sounds
from tests.browser.staging import depart, load
from tests.browser.steps import header, hears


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


def test_a_changed_load_and_a_voided_unit_sound_and_wait_to_be_acknowledged(screens, dispatcher, incident):
    trip = depart(dispatcher, incident, "Medic 1", "MERCY", load("g"))
    dispatcher.send("acknowledge-inbound", incident=incident, trip=trip, hospital="MERCY")
    nurse = screens.open("hospital", "MERCY", size=PHONE)
    expect(panel(nurse, "Coming to you")).to_contain_text("Acknowledged")
    changes = [
        ("correct-trip", {"trip": trip, "patients": load("rr")}, "Medic 1's load has changed"),
        ("void-entry", {"entry": dispatcher.rows(incident, "trips")[0]["entry"]}, "Medic 1 is not coming"),
    ]

    for command, fields, words in changes:
        scroll_to_the_end(nurse)
        before = sounds(nurse)["chimes"]
        dispatcher.send(command, incident=incident, **fields)

        expect(header(nurse).get_by_text(words)).to_be_in_viewport()
        hears(nurse, before)
        button(nurse, "Acknowledge Medic 1").click()
        expect(header(nurse)).not_to_contain_text("To answer")


def test_a_unit_and_the_end_of_another_incident_are_told_on_the_one_that_is_shown(screens, dispatcher, incident):
    nurse = screens.open("hospital", "MERCY", size=PHONE)
    other = dispatcher.declare(location={"text": "Mill Lane"})
    button(nurse, "Acknowledge", exact=True).click()
    expect(nurse.get_by_role("heading", level=1)).to_have_text("Mill Lane")

    depart(dispatcher, incident, "Medic 1", "MERCY", load("r"))
    expect(header(nurse)).to_contain_text("To answer: a unit of another incident")
    button(nurse, "Go to that incident").click()
    expect(button(nurse, "Acknowledge Medic 1")).to_be_visible()

    dispatcher.send("close-incident", incident=other)
    expect(header(nurse).get_by_role("status")).to_contain_text(re.compile("CLOSED.*Mill Lane"))


def test_an_acknowledged_unit_of_another_incident_stays_in_sight_and_can_arrive(screens, dispatcher, incident):
    trip = depart(dispatcher, incident, "Medic 1", "MERCY", load("r"))
    dispatcher.send("acknowledge-inbound", incident=incident, trip=trip, hospital="MERCY")
    nurse = screens.open("hospital", "MERCY", size=PHONE)
    dispatcher.declare(location={"text": "Mill Lane"})
    button(nurse, "Acknowledge", exact=True).click()

    expect(nurse.get_by_text("Coming to you: Medic 1")).to_be_visible()
    button(nurse, "Unit not listed").click()
    button(nurse, "Medic 1 arrived").click()

    expect(nurse.get_by_text("Coming to you: Medic 1")).to_be_hidden()
    assert dispatcher.row(incident, "capacity", "MERCY")["received"]["red"] == 1


def test_a_unit_that_is_on_the_road_at_the_closing_is_not_forgotten(screens, dispatcher, incident):
    depart(dispatcher, incident, "Medic 1", "MERCY", load("r"))
    dispatcher.send("close-incident", incident=incident, reason="The scene is clear")

    nurse = screens.open("hospital", "MERCY", size=PHONE)

    expect(nurse.get_by_text("A patient from Canal Street is still on the way to you.")).to_be_visible()
    button(nurse, "Show", exact=True).click()
    button(nurse, "Medic 1 arrived").click()
    expect(panel(nurse, "Coming to you")).to_contain_text("Nobody is on the way")
