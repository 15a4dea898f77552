from playwright.sync_api import expect

from tests.browser import staging
from tests.browser.chromium import button, dialog, field, panel
from tests.services.records.paperwork.reading import pages_of


def test_replay_shows_the_board_as_it_stood_and_offers_nothing_to_press(screens, dispatcher, incident):
    staging.depart(dispatcher, incident, "Medic 1", "MERCY", staging.load("r"))
    page = screens.open()
    page.goto(f"{screens.center.url}/#/replay/{incident}")
    mercy = panel(page, "Hospitals then").get_by_role("row", name="Mercy")
    expect(mercy).to_contain_text("Called")

    page.get_by_role("slider").press("End")
    expect(panel(page, "On the road then")).to_contain_text("Medic 1")
    expect(mercy.locator(".room.red b")).to_have_text("3")

    button(page, "Previous entry").click()
    expect(mercy.locator(".room.red b")).to_have_text("4")
    expect(page.get_by_role("heading", level=1)).to_contain_text("REPLAY Not live")
    expect(page.locator(".connection.live")).to_be_hidden()
    assert page.locator("main button").all_inner_texts() == ["Leave replay", "Previous entry", "Next entry"]


def test_an_evaluation_typed_after_the_closing_is_in_the_report_one_click_away(screens, dispatcher, incident):
    dispatcher.send("close-incident", incident=incident)
    page = screens.open()
    page.goto(f"{screens.center.url}/#/incidents/{incident}")
    after = panel(page, "After the incident")
    button(after, "Give your evaluation").click()
    dialog(page).get_by_label("5 Very well").check()
    field(dialog(page), "What went well?").fill("<b>The roll</b>")
    button(dialog(page), "Send evaluation").click()
    expect(after).to_contain_text("Went well: <b>The roll</b>")

    with page.expect_download(timeout=120_000) as saved:
        button(after, "Save after-action.pdf").click()

    assert "5 <b>The roll</b>" in " ".join(pages_of(saved.value.path().read_bytes()))
