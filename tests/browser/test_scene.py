import io

import pytest
import segno
from PIL import Image
from playwright.sync_api import expect

from tests.browser.chromium import PHONE, button, chromium, dialog, field, panel
from tests.browser.staging import depart, load
from tests.support.waiting import until


@pytest.fixture(scope="module")
def launch(tmp_path_factory):
    """The browser's camera shows a triage tag."""
    code, film = io.BytesIO(), tmp_path_factory.mktemp("camera") / "tag.mjpeg"
    segno.make_qr("TAG-3003").save(code, kind="png", scale=10)
    frame = Image.new("RGB", (640, 480), "white")
    frame.paste(Image.open(code), (170, 90))
    frame.save(film, "JPEG")
    return chromium(
        "--use-fake-ui-for-media-stream",
        "--use-fake-device-for-media-stream",
        f"--use-file-for-fake-video-capture={film}",
    )


def test_a_tag_is_typed_or_read_by_a_keyboard_scanner_or_the_camera(screens, dispatcher, incident):
    medic = screens.open("scene", size=PHONE)

    field(medic, "Triage tag").fill("TAG-1001")
    button(medic, "Add red").click()
    button(medic, "Add yellow").click()
    # A scanner's keys come at once, which keys sent one by one on a busy machine would not.
    keyboard = medic.context.new_cdp_session(medic)
    for key in [*"TAG-2002", "Enter"]:
        keyboard.send("Input.dispatchKeyEvent", {"type": "keyDown", "key": key, "timestamp": 2_000_000_000})
    button(medic, "Add green").click()
    button(medic, "Scan a tag").click()
    expect(button(medic, "Tag TAG-3003")).to_be_visible()
    medic.get_by_role("radio").first.check()
    button(medic, "Send to").click()

    [trip] = until(lambda: dispatcher.rows(incident, "trips"))
    tags = {patient["category"]: patient["tag"] for patient in trip["patients"]}
    assert tags == {"red": "TAG-1001", "yellow": "TAG-2002", "green": "TAG-3003"}


def test_a_mistaken_entry_is_corrected_and_voided_and_the_log_keeps_it(screens, centre, dispatcher, incident):
    depart(centre.caller("scene"), incident, "Medic 1", "MERCY", load("r"))
    medic = screens.open("scene", size=PHONE)
    sent = button(panel(medic, "Sent"), "Medic 1")

    sent.click()
    button(dialog(medic), "Correct").click()
    button(dialog(medic), "Add yellow").click()
    button(medic, "Save the correction").click()
    expect(sent).to_contain_text("1 Y")
    sent.click()
    button(dialog(medic), "Void").click()
    button(medic, "Void it").click()
    expect(sent).to_be_hidden()
    button(medic, "Timeline").click()

    expect(dialog(medic).locator("s").last).to_contain_text("Medic 1 left")
    assert dispatcher.rows(incident, "trips") == []
