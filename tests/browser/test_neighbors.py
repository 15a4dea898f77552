import pytest
from playwright.sync_api import expect

from tests.browser.checks import faults_of
from tests.browser.chromium import Screens, button, dialog, panel, sounds
from tests.browser.staging import counts
from tests.support.center import RIVERTON, Center, spare_port
from tests.support.waiting import until


@pytest.fixture
def regions(browser, tmp_path):
    riverton, hillside = Center(tmp_path / "a"), Center(tmp_path / "b", RIVERTON.with_name("hillside.yaml"))
    invited = riverton.cmed("link", "invite", "hillside", "--at", f"127.0.0.1:{spare_port()}", "--region", RIVERTON)
    (tmp_path / "invitation.json").write_text(invited.stdout)
    assert hillside.cmed("link", "accept", tmp_path / "invitation.json").returncode == 0
    with riverton, hillside:
        both = Screens(browser, riverton), Screens(browser, hillside)
        yield both
        for screens in both:
            screens.close()
            assert screens.faults == []


def test_a_neighbor_is_asked_for_beds_and_its_hospitals_join_the_board(regions):
    here, there = regions
    until(lambda: here.center.caller().get("/neighbours")["items"][0]["linked"])
    incident = here.center.caller().declare(mode="actual")
    board, desk = here.open(), there.open()
    expect(panel(desk, "Neighboring regions")).to_contain_text("Trauma at")
    faults = faults_of("desk-neighbours", desk, spared=0)

    button(board, "More", exact=True).click()
    button(dialog(board), "Ask a neighbor").click()
    button(dialog(board), "Ask", exact=True).click()
    request = panel(desk, "Riverton County asks for beds")
    expect(request).to_be_visible()
    until(lambda: sounds(desk)["chimes"])
    faults += faults_of("aid-request", desk, spared=1)
    expect(button(desk, "Close incident")).to_have_count(0)
    button(request, "Accept").click()
    button(dialog(desk), "Accept").click()
    expect(panel(board, "Mutual aid")).to_contain_text("Accepted")
    there.center.caller().send("report-capacity", incident=incident, hospital="MERCY", counts=counts(3))

    expect(panel(board, "Hospitals").get_by_role("row", name="Hillside Mercy")).to_contain_text("Hillside County")
    expect(panel(board, "Map")).to_contain_text("hillside:MERCY")
    assert faults == []
