"""Accessibility and layout, on every screen of the tour."""

from importlib.resources import files

import pytest

from tests.browser import staging, tour
from tests.browser.chromium import DESKTOP, PHONE, dialog

AXE = (files("axe_playwright_python") / "axe.min.js").read_text()

WCAG_FAULTS = """async () => {
  const runOnly = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"];
  const {violations} = await axe.run(document, {runOnly, resultTypes: ["violations"], preload: false});
  return violations.flatMap(({id, nodes}) => nodes.map((node) => `${id}: ${node.html} ${node.failureSummary}`));
}"""

SMALL_TARGETS = """() => [...document.querySelectorAll("a, button, input, select, textarea, summary, [role=option]")]
  .filter((target) => target.checkVisibility())
  .map((target) => [target, target.getBoundingClientRect()])
  .filter(([, box]) => Math.min(box.width, box.height) < 43.9)
  .map(([target, box]) => `only ${box.width} by ${box.height}: ${target.outerHTML.slice(0, 120)}`)"""

SIDEWAYS = """() => [document.documentElement, ...document.querySelectorAll("dialog[open], .panel-body")]
  .filter((box) => box.scrollWidth > box.clientWidth)
  .map((box) => `scrolls sideways: ${box.outerHTML.slice(0, 120)}`)"""


@pytest.fixture(scope="module")
def centre_for(browser, tmp_path_factory):
    with staging.centres(tmp_path_factory.mktemp("tour")) as starting:
        yield starting


@pytest.fixture
def centre(centre_for, part):
    return centre_for(tour.REGIONS[part])


@pytest.mark.parametrize("part", tour.PARTS)
def test_every_screen_meets_wcag_fits_a_phone_and_has_targets_of_44_px(screens, part):
    faults = []
    for turn, (name, page) in enumerate(part(screens)):
        if not page.evaluate("'axe' in window"):
            page.evaluate(AXE)
        # Axe is slow. Dialogs are made of the same few parts, so they take the two themes in turn.
        spared = turn % 2 if dialog(page).is_visible() else None
        for look, (size, theme) in enumerate([(PHONE, "dark"), (DESKTOP, "light")]):
            tour.show(page, size, theme)
            for check in [SMALL_TARGETS, SIDEWAYS] + ([] if look == spared else [WCAG_FAULTS]):
                faults += [f"{name} at {size['width']} px: {fault}" for fault in page.evaluate(check)]

    assert not faults, "\n".join(faults)
