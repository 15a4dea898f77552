import pytest
from playwright.sync_api import expect

from cmed.whereabouts import Whereabouts
from tests.browser.chromium import button, dialog, expect_live, panel, sign_in
from tests.browser.staging import counts
from tests.support.center import Center, spare_port

PASSWORD = "a few plain words"


@pytest.fixture
def pair(browser, tmp_path):
    """Two centers of one region, each under its own host name. The second holds the log, so the first may die."""
    ports = spare_port(), spare_port()
    origins = f"http://a.cmed.localhost:{ports[0]},http://b.cmed.localhost:{ports[1]}"
    shared = {"CMED_CENTER_URLS": origins, "CMED_COOKIE_DOMAIN": "cmed.localhost"}
    with Center(tmp_path / "b", port=ports[1], **shared) as second:
        log = ",".join(Whereabouts.read(second.data).nats_url)
        with Center(tmp_path / "a", port=ports[0], CMED_NATS_URL=log, **shared) as first:
            yield first, second


@pytest.fixture
def center(pair):
    return pair[1]


def test_a_screen_whose_center_has_gone_carries_on_through_another(screens, pair, dispatcher, incident):
    first, second = pair
    second.caller("admin").post("/accounts", name="nurse", role="hospital", hospital="MERCY", password=PASSWORD)
    nurse = screens.visit(f"http://a.cmed.localhost:{first.port}/", installed=True)
    sign_in(nurse, "nurse", PASSWORD)
    expect(panel(nurse, "Room left")).to_be_visible()
    nurse.evaluate("navigator.serviceWorker.ready.then(() => true)")
    nurse.context.set_offline(True)
    button(nurse, "Add a walk-in: red").click()
    expect(button(nurse, "Outbox")).to_be_visible()

    first.kill()
    nurse.context.set_offline(False)

    expect(panel(nurse, "Your log")).to_contain_text("1 red")
    assert dispatcher.row(incident, "capacity", "MERCY")["received"] == counts(red=1)
    nurse.reload()
    expect_live(nurse)
    dispatcher.send("activate-plan", incident=incident, hospital="MERCY")
    expect(button(nurse, "Plan ended")).to_be_visible()
    button(nurse, "Menu for nurse").click()
    expect(dialog(nurse)).to_contain_text(f"through b.cmed.localhost:{second.port}")
