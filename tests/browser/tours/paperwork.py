"""Replay, the evaluation, and the blank forms."""

from playwright.sync_api import expect

from tests.browser import staging
from tests.browser.chromium import button, dialog, panel


def reviewing(screens):
    desk = screens.center.caller(name="Net Control")
    incident = desk.declare(location=staging.SCENE, patients=12)
    for hospital in ("BMC", "MGH"):
        desk.send("report-capacity", incident=incident, hospital=hospital, counts=staging.counts(4, 6, 10))
    staging.depart(desk, incident, "Medic 1", "BMC", staging.load("ry"))
    desk.send("close-incident", incident=incident, reason="The exercise is over")
    desk.send("give-evaluation", incident=incident, rating=4, position="Net Control", went_well="The roll was quick")
    page = screens.open()
    page.goto(f"{screens.center.url}/#/incidents/{incident}")
    after = panel(page, "After the incident")
    expect(after).to_contain_text("The roll was quick")
    yield "review", page
    button(after, "Give your evaluation").click()
    expect(dialog(page)).to_contain_text("How did it go?")
    yield "evaluation", page
    page.keyboard.press("Escape")
    button(after, "Replay the board").click()
    page.get_by_role("slider").press("End")
    expect(panel(page, "On the road then")).to_contain_text("Medic 1")
    yield "replay", page
    page.goto(f"{screens.center.url}/#/forms")
    expect(panel(page, "Worksheets")).to_contain_text("MCI-31")
    yield "blank-forms", page


PARTS = [reviewing]
