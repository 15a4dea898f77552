import pytest
from playwright.sync_api import expect

from tests.browser.chromium import button, dialog, field, panel
from tests.support.center import Center
from tests.support.waiting import until


@pytest.fixture(scope="module")
def center(browser, tmp_path_factory):
    """Its own, since a family that waits in an actual incident comes first on every liaison's screen."""
    with Center(tmp_path_factory.mktemp("families")) as running:
        yield running


def admit(dispatcher, incident, name):
    entered = dispatcher.send("register-walk-in", incident=incident, hospital="MERCY", category="red", name=name)
    return entered["data"]["patient"]["id"]


def listed(dispatcher, incident):
    reply = dispatcher.call("GET", "/api/v1/retention")
    return next((each for each in reply.ok["items"] if each["id"] == incident and not reply.ok["incomplete"]), {})


def test_a_waiting_family_comes_before_a_later_drill_and_a_wrong_match_is_put_right(screens, dispatcher):
    actual = dispatcher.declare(mode="actual")
    patient = admit(dispatcher, actual, "Ruth Fixture")
    dispatcher.send("report-missing", incident=actual, name="Ann Sample")
    for incident in (actual, dispatcher.declare(mode="actual"), dispatcher.declare()):
        dispatcher.send("close-incident", incident=incident, reason="Over")
    until(lambda: listed(dispatcher, actual).get("looked_for") == 1)
    liaison = screens.open("reunification")
    looked_for = panel(liaison, "Looked for")

    button(liaison, "Look for inquiry 1").click()
    expect(panel(liaison, "Who might fit")).to_contain_text("Nobody fits")
    field(liaison, "Name").fill("Ruth Fixture")
    button(liaison, "Search", exact=True).click()
    button(liaison, "This is them").click()
    expect(dialog(liaison)).to_contain_text("Inquiry 1 asks for Ann Sample")
    button(liaison, "Match them").click()
    expect(looked_for).to_contain_text("Match in doubt")

    button(liaison, "Correct inquiry 1").click()
    field(dialog(liaison), "Name").fill("Ruth Fixture")
    button(liaison, "Save the correction").click()
    expect(looked_for).to_contain_text("0 not yet found")

    dispatcher.send("identify-patient", incident=actual, patient=patient, name="Tom Other", identity="confirmed")
    expect(looked_for).to_contain_text("Matched to Tom Other")
    button(liaison, "It is not them").click()
    button(liaison, "Withdraw").click()
    expect(looked_for).to_contain_text("Withdrawn")


def test_a_purge_clears_an_open_search_and_its_badge_outlasts_a_later_entry(screens, dispatcher):
    earlier = dispatcher.declare(mode="actual", location={"text": "Purged Pier"})
    admit(dispatcher, earlier, "Vera Vanishing")
    dispatcher.send("close-incident", incident=earlier, reason="Over")
    dispatcher.declare(mode="actual")
    until(lambda: listed(dispatcher, earlier))
    liaison = screens.open("reunification")
    field(liaison, "Name").fill("Vera")
    field(liaison, "Search every actual incident").check()
    button(liaison, "Search", exact=True).click()
    expect(liaison.get_by_role("main")).to_contain_text("Vanishing")

    screens.center.caller("admin").send("purge-identities", incident=earlier)
    expect(liaison.get_by_role("main")).not_to_contain_text("Vanishing")

    dispatcher.send("report-missing", incident=earlier, name="Late Comer")
    admin = screens.open("admin")
    admin.goto(f"{screens.center.url}/#/purge")
    row = admin.get_by_role("listitem").filter(has_text="Purged Pier")
    expect(row).to_contain_text("later entries to be purged")
    expect(row).to_contain_text("Purged 20")
    assert "later entries kept until" in screens.center.cmed("purge").stdout
