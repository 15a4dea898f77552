from urllib.parse import urlencode

from tests.services.records.paperwork.reading import pages_of


def fetched(caller, path):
    reply = caller.call("GET", f"/api/v1{path}")
    assert (reply.status, reply.headers.get_content_type()) == (200, "application/pdf"), reply.body[:300]
    return pages_of(reply.body)


def test_a_form_asks_the_other_services_as_its_reader(center, dispatcher):
    incident = dispatcher.declare()
    load = [{"category": "red", "tag": "T1", "name": "Tëst Patient"}]
    dispatcher.send("record-departure", incident=incident, unit="Medic 1", hospital="MERCY", patients=load)
    path = f"/incidents/{incident}/exports/mci-5.pdf"

    [named], [unnamed] = fetched(dispatcher, path), fetched(center.caller("observer"), path)

    assert "T1 Tëst Patient" in named
    assert "Red Mercy Medical Center Medic 1" in unnamed
    assert "Tëst" not in unnamed


def test_an_evaluation_given_after_the_closing_is_in_the_report(center, dispatcher):
    incident = dispatcher.declare()
    dispatcher.send("close-incident", incident=incident)
    center.caller("hospital", "MERCY").send("give-evaluation", incident=incident, rating=4, went_well="The alert")

    report = " ".join(fetched(dispatcher, f"/incidents/{incident}/exports/after-action.pdf"))

    assert "Mercy Medical Center 4 The alert" in report


def test_the_blank_binder_needs_no_incident_and_has_every_worksheet_and_job_sheet(center):
    admin = center.caller("admin")
    sheets = admin.get("/sheets")

    binder = " ".join(fetched(admin, "/forms/all-forms.pdf"))

    titles = [f"{each['name']} {each['id'].upper()}" for each in sheets["worksheets"]]
    titles += [f"{each['name']} Job sheet" for each in sheets["positions"] if each["checklist"]]
    assert [each for each in [*titles, "Side 1", "Side 2", "ICS 214"] if each not in binder] == []
    assert "NOT A REAL INCIDENT" not in binder


def test_the_downtime_pack_can_be_printed_between_incidents(dispatcher):
    assert "Mercy Medical Center 555-0102" in " ".join(fetched(dispatcher, "/forms/downtime-pack.pdf"))


def test_a_misspelled_form_gets_a_suggestion(dispatcher):
    assert "green-form.pdf" in dispatcher.call("GET", "/api/v1/forms/greenform.pdf").problem(404)["detail"]


def test_a_view_is_asked_as_it_stood_with_a_time_that_has_a_zone(dispatcher):
    incident = dispatcher.declare()
    first = dispatcher.send("report-walk-ins", incident=incident, hospital="MERCY", counts={"green": 1})
    dispatcher.send("report-walk-ins", incident=incident, hospital="MERCY", counts={"green": 5})

    then = dispatcher.row(incident, f"capacity?{urlencode({'as_of': first['time']})}", "MERCY")

    assert (then["received"]["green"], dispatcher.row(incident, "capacity", "MERCY")["received"]["green"]) == (1, 6)
    assert "as_of" in dispatcher.call("GET", f"/api/v1/incidents/{incident}/trips?as_of=1450").problem(422)["detail"]
