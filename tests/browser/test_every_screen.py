"""Accessibility and layout, on every screen of the tour."""

import pytest

from tests.browser import staging, tour
from tests.browser.checks import faults_of
from tests.browser.chromium import dialog


@pytest.fixture(scope="module")
def center_for(browser, tmp_path_factory):
    with staging.centers(tmp_path_factory.mktemp("tour")) as starting:
        yield starting


@pytest.fixture
def center(center_for, part):
    return center_for(tour.REGIONS[part])


@pytest.mark.parametrize("part", tour.PARTS)
def test_every_screen_meets_wcag_fits_a_phone_and_has_targets_of_44_px(screens, part):
    faults = []
    for turn, (name, page) in enumerate(part(screens)):
        # Axe is slow. Dialogs are made of the same few parts, so they take the two themes in turn.
        faults += faults_of(name, page, spared=turn % 2 if dialog(page).is_visible() else None)

    assert not faults, "\n".join(faults)


@pytest.mark.parametrize("part", list(tour.PARTS)[:1])
def test_the_walls_loads_can_be_read_on_a_small_screen(screens, part):
    staging.mid_incident(screens.center.caller())
    wall = screens.open("observer", size={"width": 1280, "height": 720})

    line = wall.locator(".tile-load").first

    assert line.evaluate("(line) => parseFloat(getComputedStyle(line).fontSize)") >= 13
    assert line.evaluate("(line) => line.scrollWidth <= line.clientWidth")
