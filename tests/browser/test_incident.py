from playwright.sync_api import expect

from tests.browser.chromium import PHONE, button, dialog, field, panel, sounds
from tests.browser.staging import counts, depart, load
from tests.support.waiting import until


def test_three_browsers_work_one_incident_from_declaration_to_stand_down(screens, dispatcher):
    board, nurse = screens.open(), screens.open("hospital", "MERCY")
    medic = screens.open("scene", size=PHONE)

    button(board, "Declare an incident").click()
    field(board, "Actual").check()
    field(board, "Trauma").check()
    field(board, "Place").fill("40.001, -80.002")
    button(board, "Declare an ACTUAL incident").click()

    expect(panel(nurse, "Alert")).to_contain_text("Mass-casualty alert")
    until(lambda: sounds(nurse)["sounding"] == 1)
    button(nurse, "Acknowledge", exact=True).click()
    button(nurse, "One more red").click(click_count=3)
    button(nurse, "Send counts").click()
    mercy = board.get_by_role("row", name="Mercy")
    expect(mercy).to_contain_text("3of 3")
    assert sounds(nurse) | {"chimes": 0} == {"alarms": 1, "sounding": 0, "chimes": 0}

    # Three taps for one red.
    button(medic, "Add red").click()
    medic.get_by_role("radio", name="Mercy Medical Center Room for 3 red").check()
    button(medic, "Send to Mercy").click()
    expect(mercy).to_contain_text("2of 3")

    button(panel(nurse, "Coming to you"), "Acknowledge").click()
    expect(panel(nurse, "Coming to you")).to_contain_text("Acknowledged")
    button(panel(nurse, "Coming to you"), "arrived").click()
    expect(panel(medic, "Sent")).to_contain_text("arrived")
    button(nurse, "Add a walk-in: green").click()

    button(board, "Close incident").click()
    expect(dialog(board)).to_contain_text("1 hospital does not reconcile")
    button(nurse, "Report totals").click()
    button(dialog(nurse), "One more red").click()
    button(dialog(nurse), "One more green").click()
    button(nurse, "Send totals").click()
    button(board, "Close and stand everyone down").click()

    expect(nurse.get_by_text("You received 1 red, 1 green")).to_be_visible()
    expect(medic.get_by_text("The incident is closed")).to_be_visible()
    assert dispatcher.get("/incidents")["items"][0]["location"]["lat"] == 40.001


def test_a_hospital_activates_its_plan_closes_and_reopens(screens, incident):
    nurse, wall = screens.open("hospital", "MERCY"), screens.open("observer")
    tile = wall.get_by_role("listitem").filter(has_text="Mercy")

    button(nurse, "Plan activated").click()
    expect(panel(nurse, "Status")).to_contain_text("Open, with the disaster plan activated")
    button(nurse, "Close the hospital").click()
    field(nurse, "Reason").fill("Flooding")
    button(nurse, "Close to all emergency patients").click()
    expect(tile).to_contain_text("Closed")
    button(nurse, "Reopen").click()

    expect(tile).not_to_contain_text("Closed")


def test_new_counts_do_not_offer_again_the_beds_that_were_filled(screens, dispatcher, incident):
    dispatcher.send("report-walk-ins", incident=incident, hospital="MERCY", counts=counts(red=3))
    depart(dispatcher, incident, "Medic 1", "MERCY", load("y"))
    nurse = screens.open("hospital", "MERCY")

    button(nurse, "Update counts").click()

    expect(nurse.get_by_role("textbox", name="Immediate")).to_have_value("1")
    expect(nurse.get_by_role("textbox", name="Delayed")).to_have_value("6")


def test_a_real_alert_takes_over_a_screen_that_shows_a_drill(screens, dispatcher, incident):
    nurse = screens.open("hospital", "MERCY")
    expect(nurse.get_by_text("This is not a real incident")).to_be_visible()

    dispatcher.declare(mode="actual")

    expect(panel(nurse, "Alert")).to_contain_text("Mass-casualty alert")
    expect(nurse.get_by_text("This is not a real incident")).to_be_hidden()


def test_an_alert_falls_silent_when_someone_else_answers_it(screens, dispatcher, incident):
    nurse = screens.open("hospital", "CORNER")
    until(lambda: sounds(nurse)["sounding"])

    dispatcher.send("acknowledge-alert", incident=incident, hospital="CORNER")

    expect(button(nurse, "Send counts")).to_be_visible()
    assert until(lambda: not sounds(nurse)["sounding"])


def test_an_answered_alert_stays_silent_while_the_roll_is_slow_to_come(screens, dispatcher, incident):
    nurse = screens.open("hospital", "CORNER")
    until(lambda: sounds(nurse)["sounding"])
    nurse.route("**/roll-call", lambda route: route.abort())

    button(nurse, "Acknowledge", exact=True).click()

    expect(panel(nurse, "Your log")).to_contain_text("Corner Community Hospital")
    button(nurse, "Add a walk-in: green").click()
    expect(panel(nurse, "Your log")).to_contain_text("1 green")
    assert (sounds(nurse)["alarms"], sounds(nurse)["sounding"]) == (1, 0)
