"""Double taps and slow answers that take the same course however busy the machine is."""

import json
from pathlib import Path

from playwright.sync_api import expect

from tests.support.waiting import until

_SCRIPT = Path(__file__).with_name("hands.js").read_text()


def with_hands(page, **settings):
    """For `before`, when a screen is opened. `hands.js` describes the settings."""
    page.add_init_script(f"{_SCRIPT} Object.assign(hands, {json.dumps(settings)});")


def sent(page):
    return page.evaluate("hands.sent")


def wait_until_sent(page, count=1):
    page.wait_for_function("(count) => hands.sent.length >= count", arg=count)


def settle(page):
    """Let any answers that were held through, and wait until the page has drawn them."""
    page.evaluate("hands.answer()")
    until(lambda: page.evaluate("hands.isSettled()"))


def tap(control):
    """A tap that is made at leisure."""
    control.page.evaluate("hands.pause()")
    control.click()


def aim_at(control):
    """Where a finger would land. From here until `hands.pause()`, whatever happens takes no time."""
    control.page.evaluate("hands.pause()")
    expect(control).to_be_enabled()
    control.hover()
    return control.evaluate("""(control) => {
        hands.stopClock();
        const {x, y, width, height} = control.getBoundingClientRect();
        return [x + width / 2, y + height / 2];
    }""")


def double_tap(control, between=lambda: None):
    """The first tap is answered and drawn before the second lands on the same spot, which is the worst case."""
    page, before = control.page, len(sent(control.page))
    spot = aim_at(control)
    page.mouse.click(*spot)
    wait_until_sent(page, before + 1)
    settle(page)
    between()
    page.mouse.click(*spot)
    settle(page)
    page.evaluate("hands.pause()")
