from playwright.sync_api import expect

from tests.browser.chromium import button, dialog, field, panel

NAME = "Tëst <b>Patient</b>"


def test_a_patient_is_registered_merged_found_by_a_liaison_and_purged(screens, dispatcher, incident):
    def send(command, **fields):
        return dispatcher.send(command, incident=incident, **fields)["data"]

    trip = send("record-departure", unit="Medic 1", hospital="MERCY", patients=[{"category": "red", "tag": "77"}])
    send("record-arrival", trip=trip["trip"], hospital="MERCY")
    send("acknowledge-alert", hospital="MERCY")
    alias = trip["patients"][0]["alias"]

    nurse = screens.open("hospital", "MERCY")
    asked = []
    button(panel(nurse, "Patient records"), "Register a walk-in").click()
    dialog(nurse).get_by_text("Red", exact=True).click()
    field(dialog(nurse), "Tag").fill("77")
    field(dialog(nurse), "Name").fill(NAME)
    button(dialog(nurse), "Register", exact=True).click()
    expect(panel(nurse, "Patient records")).to_contain_text("Tag used twice")
    button(panel(nurse, "Patient records"), alias).click()
    button(dialog(nurse), "Merge a duplicate").click()
    expect(field(dialog(nurse), "The same person as")).to_contain_text(NAME)
    button(dialog(nurse), "Merge the records").click()
    expect(dialog(nurse)).to_contain_text("Merged records")
    assert dispatcher.row(incident, "capacity", "MERCY")["received"]["red"] == 1
    button(dialog(nurse), "Identify").click()
    dialog(nurse).get_by_text("Confirmed", exact=True).click()
    button(dialog(nurse), "Record the identity").click()
    button(dialog(nurse), "Diagnosis and disposition").click()
    field(dialog(nurse), "Diagnosis").fill("Test fracture")
    field(dialog(nurse), "Disposition").select_option("admitted")
    button(dialog(nurse), "Record the outcome").click()
    expect(dialog(nurse)).to_contain_text("Mercy Medical Center: admitted")

    liaison = screens.open("reunification")
    liaison.on("request", lambda request: asked.append(request.url))
    button(liaison, "Add somebody").click()
    field(dialog(liaison), "Name").fill("Test Pateint")
    button(dialog(liaison), "Add to the list").click()
    button(liaison, "Look for inquiry 1").click()
    expect(panel(liaison, "Who might fit")).to_contain_text(NAME)
    expect(panel(liaison, "Who might fit")).to_contain_text("Confirmed")
    expect(liaison.get_by_role("main")).not_to_contain_text("Test fracture")
    button(liaison, "This is them").click()
    expect(panel(liaison, "Looked for")).to_contain_text("0 not yet found")
    expect(panel(liaison, "Looked for")).to_contain_text(f"Matched to {NAME}")
    assert not [url for url in asked if "pateint" in url.lower()]

    send("close-incident", reason="Over")
    admin = screens.open("admin")
    admin.goto(f"{screens.center.url}/#/looks")
    expect(panel(admin, "Who has seen names")).to_contain_text("test reunification searched by name")
    admin.goto(f"{screens.center.url}/#/purge")
    button(admin, "Purge now").first.click()
    button(dialog(admin), "Purge for good").click()
    expect(dialog(nurse)).to_contain_text("No name")
    expect(dialog(nurse)).not_to_contain_text("Test fracture")
