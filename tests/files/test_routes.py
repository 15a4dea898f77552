from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.files.alerts import alert, info, post
from tests.support.api import Caller
from tests.support.center import Center, run_cmed

pytestmark = pytest.mark.slow

LATER = "2026-04-15T14:55:00-04:00"
LIST = b"Name,Lat,Lon,Trauma,Phone\nOrchard Hospital,40.26,-80.19,III,555-0110\n"


@pytest.fixture(scope="module")
def center(tmp_path_factory):
    """Its own, since these tests change the region."""
    with Center(tmp_path_factory.mktemp("files")) as running:
        yield running


def waiting(dispatcher, *ids):
    return [each for each in dispatcher.get("/inbox")["items"] if each["id"] in ids]


def test_an_export_is_served_as_a_file_with_names_only_for_those_who_may_see_them(center, dispatcher):
    incident = dispatcher.declare()
    load = [{"category": "green", "name": "Patient One", "complaint": "x" * 2000}] * 200
    for unit in ("Bus 1", "Bus 2"):
        dispatcher.send("record-departure", incident=incident, unit=unit, hospital="MERCY", patients=load)
    [path] = [each["path"] for each in dispatcher.rows(incident, "exports") if each["name"] == "patients.csv"]

    reply = dispatcher.call("GET", path)

    assert reply.headers["Content-Type"] == "text/csv; charset=utf-8"
    assert reply.headers.get_filename().endswith(f"-drill-{incident}-patients.csv")
    assert len(reply.body) > 800_000  # more than one message holds
    assert reply.body.count(b"Patient One") == 400
    for other in (center.caller("observer"), center.caller("hospital", "ALP"), dispatcher.link(incident)):
        body = other.call("GET", path).body
        assert (body.count(b"Bus 1"), body.count(b"Patient One")) == (200, 0)
    assert "Did you mean patients.csv?" in dispatcher.call("GET", path[:-1]).problem(404)["detail"]


def test_the_command_saves_an_export_that_only_its_owner_can_read(center, dispatcher, tmp_path):
    saved = center.cmed("export", "cap.xml", "--incident", dispatcher.declare(), "--output", tmp_path)

    [path] = tmp_path.iterdir()
    assert saved.stdout.strip() == str(path)
    assert b"<status>Exercise</status>" in path.read_bytes()
    assert path.stat().st_mode & 0o077 == 0


def test_an_export_saved_over_a_file_that_anyone_could_read_is_private_too(center, dispatcher, tmp_path):
    path = tmp_path / "alert.xml"
    path.touch()
    path.chmod(0o644)

    center.cmed("export", "cap.xml", "--incident", dispatcher.declare(), "--output", path)

    assert b"<status>Exercise</status>" in path.read_bytes()
    assert path.stat().st_mode & 0o077 == 0


def test_openapi_describes_files_as_files(center):
    paths = Caller(center.url).get("/openapi.json")["paths"]

    assert list(paths["/api/v1/incidents/{incident}/exports/{name}"]["get"]["responses"]["200"]["content"]) == ["*/*"]
    assert list(paths["/api/v1/inbox"]["post"]["requestBody"]["content"]) == ["application/xml"]


def test_a_repeat_is_shown_once_and_comes_back_after_dismissal_only_if_it_says_more(dispatcher):
    [taken] = {post(dispatcher, alert("repeated")).ok["id"] for _ in range(2)}
    assert len(waiting(dispatcher, taken)) == 1

    assert dispatcher.call("DELETE", f"/api/v1/inbox/{taken}").status == 200
    post(dispatcher, alert("repeated"))
    assert waiting(dispatcher, taken) == []

    post(dispatcher, alert("repeated", body=info("Two buses")))
    assert [each["headline"] for each in waiting(dispatcher, taken)] == ["Two buses"]


def test_two_dispatchers_who_tap_at_once_declare_one_incident_which_an_update_points_to(center, dispatcher):
    taken = post(dispatcher, alert("raced")).ok["id"]
    desks = [center.caller(name=f"desk {number}") for number in (1, 2)] * 2

    with ThreadPoolExecutor(len(desks)) as pool:
        [incident] = set(pool.map(lambda desk: desk.post(f"/inbox/{taken}/declaration")["incident"], desks))
    update = post(dispatcher, alert(kind="Update", earlier=["raced"], sent=LATER)).ok["id"]

    assert dispatcher.get(f"/incidents/{incident}")["mode"] == "drill"
    assert [(each["id"], each["incident"]) for each in waiting(dispatcher, taken, update)] == [(update, incident)]


def test_a_draft_needs_a_mode_and_a_canceled_alert_is_not_declared(dispatcher):
    draft = post(dispatcher, alert("draft", status="Draft")).ok["id"]
    path = f"/api/v1/inbox/{draft}/declaration"

    assert dispatcher.call("POST", path, {}).problem(422)["faults"][0]["field"] == "mode"
    post(dispatcher, alert(status="Draft", kind="Cancel", earlier=["draft"], sent=LATER))
    assert "canceled" in dispatcher.call("POST", path, {"mode": "test"}).problem(409)["detail"]


def test_an_alert_is_declared_for_the_sectors_chosen_even_after_a_wrong_one_was_refused(dispatcher):
    path = f"/api/v1/inbox/{post(dispatcher, alert('sectored')).ok['id']}/declaration"
    sector = dispatcher.get("/region")["sectors"][0]

    dispatcher.call("POST", path, {"sectors": ["nowhere"]}).problem(422)
    incident = dispatcher.call("POST", path, {"sectors": [sector]}).ok["incident"]

    assert dispatcher.get(f"/incidents/{incident}")["sectors"] == [sector]


def test_a_screen_is_asked_before_an_alert_is_declared_beside_an_open_incident(dispatcher):
    first, second = (f"/api/v1/inbox/{post(dispatcher, alert(name)).ok['id']}/declaration" for name in ("one", "two"))
    for earlier in dispatcher.get("/open-incidents")["items"]:
        dispatcher.send("close-incident", incident=earlier["id"], reason="Another test")
    nearby = dispatcher.call("POST", first, {"ask_first": True}).ok["incident"]

    assert dispatcher.call("POST", second, {"ask_first": True}).problem(409)["incident"] == nearby
    assert dispatcher.call("POST", second, {"ask_first": True, "apart_from": [nearby]}).ok["incident"] != nearby


def test_each_upload_has_a_limit_of_its_own(center, dispatcher):
    padded = LIST + (b" " * 1000 + b"\n") * 1100

    assert "1 MiB" in post(dispatcher, b" " * ((1 << 20) + 1)).problem(413)["detail"]
    assert center.caller("admin").call("POST", "/api/v1/region/import", padded).ok["rows"] == 1


def test_only_what_was_previewed_is_applied_and_a_later_import_keeps_an_edit(center):
    admin = center.caller("admin")

    def imported(content, apply=""):
        return admin.call("POST", f"/api/v1/region/import?apply={apply}", content)

    preview = imported(LIST).ok["preview"]
    assert len(admin.get("/region")["region"]["hospitals"]) == 5
    imported(LIST.replace(b"III", b"I"), preview).problem(409)
    region = imported(LIST, preview).ok["region"]
    region["hospitals"][-1]["phone"] = "555-0199"
    admin.send("apply-region", region=region)

    orchard = imported(LIST.replace(b"III,555-0110", b"II,555-0111")).ok["region"]["hospitals"][-1]

    assert (orchard["id"], orchard["trauma_level"], orchard["phone"]) == ("ORCHARD", 2, "555-0199")


def test_the_command_prints_the_region_and_names_the_rows_left_out(tmp_path):
    (path := tmp_path / "list.csv").write_bytes(LIST + b"Lake Rehabilitation Hospital,40.2,-80.2,,\n")

    done = run_cmed("region", "import", path, "--id", "orchards")

    assert done.stdout.startswith("id: orchards\n")
    assert "line 3: Lake Rehabilitation Hospital: left out" in done.stderr


def test_the_rows_of_other_states_are_counted_and_do_not_bury_the_remarks(tmp_path):
    rows = "".join(f"Prairie {n} Hospital,Omaha,NE\n" for n in range(500))
    (path := tmp_path / "list.csv").write_text(f"Name,Town,State\nBay Hospital,Warwick,RI\n{rows}")

    said = run_cmed("region", "import", path, "--state", "RI").stderr

    assert "500 rows are left out" in said
    assert "Prairie" not in said
