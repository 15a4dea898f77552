"""The scene's plan on the board, on the map, at a hospital, and as a base hospital's transport plan."""

import re

from playwright.sync_api import expect

from tests.browser import staging
from tests.browser.chromium import button, dialog, panel
from tests.browser.staging import counts

PICTURES = {"scene-plan": ("desktop", "light")}
ROOM = {"BID": (3, 6, 10), "BMC": (4, 6, 12), "BWH": (3, 6, 10), "MGH": (4, 8, 12), "TUFTS": (2, 4, 8)}


def region():
    boston = staging.bundled("boston")
    return boston | {
        "procedures": ["base-hospital"],
        "hospitals": [each | {"base": each["id"] == "BMC"} for each in boston["hospitals"] if each["id"] in ROOM],
    }


def planning(screens):
    desk = screens.center.caller(name="Net Control")
    incident = desk.declare(mode="actual", location=staging.SCENE, patients=60, triage=counts(12, 18, 30), ambulances=8)
    for hospital, room in ROOM.items():
        desk.send("report-capacity", incident=incident, hospital=hospital, counts=counts(*room))
    share = desk.get(f"/incidents/{incident}/forecast?hospital=MGH")["share"]["counts"]

    board = screens.open(name="Net Control")
    expect(panel(board, "Map").locator(".map-flow")).to_have_count(len(ROOM))
    expect(panel(board, "Map")).to_contain_text(f"MGH +{sum(share.values())}")
    board.get_by_role("button", name=re.compile(r"^Plan\s*clear")).click()
    expect(dialog(board)).to_contain_text("5 more ambulances? The scene clears")
    expect(dialog(board).locator(".map-county").first).to_be_attached()
    yield "scene-plan", board
    button(board, "Dismiss").click()

    hospital = screens.open("hospital", "MGH")
    expect(panel(hospital, "Still to come")).to_contain_text("Of 60 at the scene")
    yield "hospital-forecast", hospital
    hospital.close()

    desk.send("activate-base", incident=incident, hospital="BMC", call_back_minutes=10)
    button(panel(board, "Base hospital"), "Transport plan").click()
    button(dialog(board), "Fill in from the advice").click()
    expect(board.get_by_label("Red to Massachusetts General Hospital")).to_have_value(str(share["red"]))
    button(dialog(board), "Record the plan").click()
    expect(panel(board, "Base hospital")).to_contain_text("5 still to tell")
    assert sum(sum(row["planned"].values()) for row in desk.rows(incident, "base")) == 60


PARTS = [planning]
