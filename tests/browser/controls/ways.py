"""The steps that lead to a control. Each is given the page."""

import re
from collections.abc import Callable
from dataclasses import dataclass

from playwright.sync_api import expect

from tests.browser import hands
from tests.browser.chromium import button, dialog, field


@dataclass
class Control:
    stage: Callable
    steps: tuple
    button: str | re.Pattern | None = None
    """Without it, the control is the form that the steps open, which is filled in with anything that it will take."""
    role: str = "dispatcher"
    hospital: str | None = None
    address: str | None = None
    """The screen, if it is not the incident's own."""
    then: tuple = ()
    """The commands that rightly follow its own."""
    named: bool = True
    """Whether its dialog names the incident."""


def control(stage, *steps, **how):
    return Control(stage, steps, **({"role": "hospital"} if "hospital" in how else {}) | how)


def foremost(page):
    return dialog(page) if dialog(page).is_visible() else page


def heard(words):
    """Through the board's keyboard entry, which also finds a command by its name."""

    def step(page):
        page.locator("#heard").fill(words)
        expect(page.get_by_role("option").first).to_be_visible()
        page.keyboard.press("Enter")
        expect(dialog(page)).to_be_visible()

    return step


def tap(name):
    return lambda page: hands.tap(button(foremost(page), name).first)


def enter(label, text):
    return lambda page: field(foremost(page), label).fill(text)


def choose(label, value):
    return lambda page: field(foremost(page), label).select_option(value)
