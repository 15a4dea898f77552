import pytest
from playwright.sync_api import expect

from tests.browser.chromium import button, chromium

# Playwright's looking at a page counts as touching it, so the page has to say for itself when the notice is there.
TELL = """new MutationObserver(() => document.body?.textContent.includes("has muted") && console.info("muted"))
  .observe(document, {childList: true, subtree: true})"""


@pytest.fixture(scope="module")
def launch():
    return chromium(sound=False)


def test_a_screen_that_the_browser_has_muted_says_so_until_it_is_touched(screens, center, incident):
    token = center.token("hospital", "CORNER")
    nurse = screens.visit("/icon.svg", before=lambda page: page.add_init_script(TELL))

    with nurse.expect_console_message(lambda message: message.text == "muted"):
        nurse.goto(f"{center.url}/#token={token}")
    button(nurse, "Acknowledge", exact=True).click()

    expect(nurse.get_by_text("The browser has muted this screen")).to_be_hidden()
