"""Doubts, the remedies for a mistake, and a region that has gray and asks for room for the dead."""

from playwright.sync_api import expect

from tests.browser import staging
from tests.browser.chromium import button, dialog, field, panel
from tests.browser.staging import counts, depart, load

PICTURES = {"scene-doubt": ("phone", "light"), "fix-a-mistake": ("desktop", "light")}
HOSPITALS = ["BID", "BMC", "BWH", "MGH", "TUFTS"]
NOTE = "The CT scanner is down until 16:00, so send head injuries elsewhere."


def region():
    boston = staging.bundled("boston")
    hospitals = [each for each in boston["hospitals"] if each["id"] in HOSPITALS]
    return boston | {"gray": True, "capacity_for_the_dead": True, "hospitals": hospitals}


def correcting(screens):
    desk = screens.center.caller(name="Net Control")
    incident = desk.declare(mode="actual", location=staging.SCENE, patients=12, triage=counts(3, 4, 4) | {"gray": 1})
    for hospital in HOSPITALS:
        room, note = counts(3, 6, 10) | {"gray": 2, "black": 4}, NOTE if hospital == "BMC" else None
        desk.send("report-capacity", incident=incident, hospital=hospital, counts=room, note=note)
    trip = depart(desk, incident, "Medic 1", "MGH", load("g"))
    desk.send("acknowledge-inbound", incident=incident, trip=trip, hospital="MGH")
    desk.send("correct-trip", incident=incident, trip=trip, patients=load("rr"))

    medic = screens.open("scene", name="Transport officer")
    button(medic, "Add gray").click()
    field(medic, "Unit").fill("Medic 1")
    medic.get_by_role("radio").first.check()
    button(medic, "Send to").click()
    expect(button(medic, "Record it anyway")).to_be_visible()
    yield "scene-doubt", medic
    medic.close()

    desk.declare(mode="actual", location=staging.SCENE | {"text": "Dartmouth Street"})
    board = screens.open(name="Net Control")
    board.get_by_role("link", name="Back Bay").click()
    expect(button(board, "Keep apart")).to_be_visible()
    expect(board.get_by_role("row", name="Tufts").locator(".room.black")).to_contain_text("4")
    yield "board-pair", board
    button(board, "Fix a mistake").click()
    expect(button(dialog(board), "Void: Medic 1 left")).to_be_visible()
    yield "fix-a-mistake", board
    button(board, "Dismiss").click()
    button(panel(board, "Needs doing now"), "Merge").click()
    expect(button(board, "Merge into")).to_be_visible()
    yield "merge", board

    nurse = screens.open("hospital", "MGH", "MGH charge nurse")
    expect(panel(nurse, "Alert")).to_be_visible()
    button(board, "Merge into").click()
    expect(button(nurse, "Got it")).to_be_visible()
    expect(nurse.get_by_text("Its load has changed")).to_be_visible()
    yield "hospital-merged", nurse
    button(nurse, "Update counts").click()
    expect(nurse.locator("[name=black]")).to_have_value("4")
    wall = screens.open("observer", name="Wall")
    expect(wall.locator(".room.black")).to_have_count(len(HOSPITALS))
    yield "wall-five-categories", wall


PARTS = [correcting]
