"""A control point, and the scene's positions, at a rail crash."""

from playwright.sync_api import expect

from tests.browser import staging
from tests.browser.chromium import PHONE, button, dialog, expect_live, field, panel
from tests.browser.staging import counts

PICTURES = {"control-point": ("desktop", "light"), "staging": ("phone", "light"), "tagging": ("phone", "light")}
HALIFAX = {"text": "Holmes Street crossing, Halifax", "lat": 42.014, "lon": -70.824}
UNITS = [f"Bristol {number}" for number in range(1, 6)]


def region():
    southeast = staging.bundled("southeast-ma")
    # No host falls silent while a slow machine looks at the screens.
    return southeast | {
        "procedures": [*southeast["procedures"], "net-control"],
        "resources": southeast["resources"] | {"answer_minutes": 60},
    }


def open_control_point(screens, district="plymouth", **how):
    token = screens.center.token("control-point", name=f"{district.title()} desk", district=district)
    page = screens.visit(f"/#token={token}", **how)
    expect_live(page)
    return page


def crash(screens, mode="actual"):
    """The dispatcher's way to send a command about a new incident."""
    desk = screens.center.caller(name="Net Control")
    incident = desk.declare(mode=mode, location=HALIFAX, patients=180, sectors=["plymouth"])

    def send(command, **fields):
        return desk.send(command, incident=incident, **fields)

    send.incident = incident
    for row in desk.rows(incident, "roll-call"):
        send("report-capacity", hospital=row["hospital"], counts=counts(4, 10, 30))
    send("report-methane", hazards="Spilled diesel", access="Route 36 is closed", staging="Halifax station car park")
    return send


def bring_a_task_force(send):
    send("request-task-force", agency="Halifax Fire", kind="als", hours=8)
    force = send("order-task-force")["data"]["asset"]
    send("advance-task-force", task_force=force, step="acknowledged")
    send("advance-task-force", task_force=force, step="assembled", leader="Test Leader", units=UNITS)


def take(page, position):
    button(page, position).click()
    field(page, "Your name").fill("Test Medic")
    button(page, "Take this position").click()
    expect(page.get_by_role("heading", level=1)).to_have_text(position)


def _dismiss(page):
    button(page, "Dismiss").click()


def control_point(screens):
    page = open_control_point(screens)
    expect(page.get_by_text("No incident in your district")).to_be_visible()
    yield "control-point-quiet", page
    send = crash(screens)
    bring_a_task_force(send)
    send("request-trailer", agency="Halifax Fire", channel="Fireground 2")
    button(page, "Dispatch Duxbury Fire").click()
    expect(page.get_by_text("1 more trailer wanted")).to_be_visible()
    expect(page.get_by_text("Duxbury Fire dispatched")).to_be_visible()
    yield "control-point", page
    send("release-trailer", trailer="duxbury")
    button(page, "Clear: Duxbury").click()
    yield "control-point-clearing", page
    _dismiss(page)
    button(page, "Ask for trailers").click()
    expect(field(page, "Town")).to_have_value("Halifax")
    yield "trailer-request", page
    send("clear-trailer", trailer="duxbury", in_service=True)


def positions(screens):
    send = crash(screens)
    bring_a_task_force(send)
    for unit in UNITS[:3]:
        send("check-in-unit", unit=unit, crew=3)
    send("check-in-unit", unit="Private 9", crew=2)
    send("call-up-unit")
    send("call-accountability")
    send("answer-accountability", unit=UNITS[0])
    send("answer-accountability", unit=UNITS[1], crew=2)
    send("report-triage", team="Front car", counts=counts(8, 14, 27))
    send("tag-patient", tag="H-014", category="yellow", age=41)
    send("tag-patient", tag="H-014", category="red", stage="treatment", needs=["neuro"])
    send("tag-patient", tag="H-015", category="yellow")
    send("record-death", place="12 m east of the crossing gate", tag="H-001")
    send("place-landing-zone", location={"text": "The ball field", "lat": 42.01, "lon": -70.83})
    send("fill-worksheet", sheet="mci-52", values={"hazards": "Wires on the north side", "winds": "West, 10 knots"})
    send("fill-worksheet", sheet="mci-52", table="aircraft", values={"aircraft": "Flight 1", "patients": "1"})
    send("tick-task", sheet="staging", task="briefing")
    page = screens.open("scene", name="Test Medic", size=PHONE)
    button(page, "Take a position").click()
    take(page, "Ambulance staging manager")
    expect(button(page, "Call up Bristol 2")).to_be_visible()
    yield "accountability", _at(page, "Crews", "2 of 3")
    send("answer-accountability", unit=UNITS[1])
    expect(page.get_by_text("Not accounted for: Bristol 2")).to_be_hidden()
    yield "staging", _at(page, "Staging", "Not asked for")
    button(page, "Check a unit in").click()
    yield "staging-check-in", page
    _dismiss(page)
    yield "position-checklist", _at(page, "Checklist", "1 of 6 done")
    button(page, "Change position").click()
    take(page, "Triage unit leader")
    yield "tagging", _at(page, "Tags", "was yellow")
    button(page, "Change position").click()
    take(page, "Air ambulance coordinator")
    yield "air", _at(page, "Air", "Wires on the north side")
    yield "worksheet", _at(page, "Sheets", "Flight 1")
    button(page, "Send a unit").click()
    page.get_by_text("2 tagged and waiting").click()
    button(page, "Load tag H-014").click()
    page.get_by_label("By air").check()
    expect(page.get_by_text("helipad").first).to_be_visible()
    yield "scene-by-air", page
    board = screens.open(name="Net Control")
    expect(panel(board, "Positions")).to_contain_text("Test Medic")
    panel(board, "Staging").scroll_into_view_if_needed()
    yield "board-scene", board
    button(board, "Job sheet").click()
    expect(dialog(board)).to_contain_text("Bring the three counts into agreement")
    yield "job-sheet", board


def _at(page, tab, showing):
    button(page, tab, exact=True).click()
    expect(page.get_by_text(showing).first).to_be_visible()
    return page


PARTS = [control_point, positions]
