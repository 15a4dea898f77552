"""Who may use each command and query. It is written out, so that a slip in a catalogue's roles fails a test.

A new route needs one line: its name, who may use it, and a valid value for each required field. The required fields
`incident`, `hospital` and `trip` are filled in, with a drill that has one trip to MERCY. A value that is a function
is given the `Stage` of `stage.py`.
"""

from dataclasses import dataclass

from tests.support.centre import RIVERTON

DISPATCH = {"dispatcher"}
ADMIN = {"admin"}
SCENE = DISPATCH | {"scene", "crew's link"}
OWN_HOSPITAL = DISPATCH | {"hospital", "hospital's link"}
READERS = SCENE | OWN_HOSPITAL | {"other hospital", "other hospital's link", "observer"}
ANY_READER = READERS | {"other incident's link"}
ANY_TOKEN = ANY_READER | ADMIN
ANYONE = ANY_TOKEN | {"no token"}
LINKS = {caller for caller in ANYONE if caller.endswith("link")}

PASSWORD = "a long test password"
COUNTS = {"red": 1}
LOAD = [{"category": "red"}]


@dataclass
class Use:
    callers: set[str]
    fields: dict
    status: int
    """What these fields get from a caller who is let in."""


def by(callers, /, gets=200, **fields):
    return Use(callers, fields, gets)


TABLE = {
    "accept-aid": by(DISPATCH, gets=409),
    "acknowledge-alert": by(OWN_HOSPITAL),
    "acknowledge-inbound": by(OWN_HOSPITAL),
    "activate-plan": by(OWN_HOSPITAL),
    "apply-region": by(ADMIN, region=lambda stage: stage.dispatcher.get("/region")["region"]),
    "close-hospital": by(OWN_HOSPITAL, reason="Flooded", incident=lambda stage: stage.incident),
    "close-incident": by(DISPATCH, reason="Over"),
    "correct-trip": by(SCENE, unit=lambda stage: stage.new_name()),
    "declare-incident": by(READERS - LINKS - {"observer"}, mode="drill", type="other", location={"text": "Pier 1"}),
    "decline-aid": by(DISPATCH, gets=409, reason="Full"),
    "record-arrival": by(OWN_HOSPITAL),
    "record-departure": by(SCENE, unit="Medic 2", patients=LOAD),
    "redirect-unit": by(SCENE, hospital="STATE"),
    "reopen-hospital": by(OWN_HOSPITAL, incident=lambda stage: stage.with_mercy_closed()),
    "report-capacity": by(OWN_HOSPITAL, counts=COUNTS),
    "report-totals": by(OWN_HOSPITAL, counts=COUNTS),
    "report-walk-ins": by(OWN_HOSPITAL, counts=COUNTS),
    "request-aid": by(DISPATCH, gets=404, region="elsewhere"),
    "update-incident": by(SCENE, patients=12),
    "void-entry": by(OWN_HOSPITAL, entry=lambda stage: stage.walk_ins()["id"]),
    # Queries
    "aid": by(READERS),
    "capacity": by(READERS),
    "events": by(READERS),
    "hospitals": by(ANY_READER),
    "incident": by(READERS),
    "incidents": by(READERS - LINKS),
    "neighbours": by(ANY_READER),
    "open-incidents": by(ANY_READER),
    "places": by(ANY_READER, text="40.1, -80.1"),
    "radio": by(READERS),
    "recommendations": by(READERS, patients=LOAD),
    "reconciliation": by(READERS),
    "region": by(ANY_TOKEN),
    "region-preview": by(ADMIN, text=RIVERTON.read_text()),
    "roll-call": by(READERS),
    "status": by(DISPATCH | ADMIN),
    "stream": by(ANY_TOKEN),
    "timeline": by(READERS),
    "trips": by(READERS),
    # Accounts, sessions and links
    "accounts": by(ADMIN),
    "centres": by(ANYONE),
    "change-password": by(ANY_TOKEN, gets=422, current="", password="too short"),
    "create-account": by(ADMIN, name=lambda stage: stage.new_name(), role="observer", password=PASSWORD),
    "create-link": by(SCENE - LINKS),
    "create-token": by(ADMIN, name=lambda stage: stage.new_name(), role="observer"),
    "reset-password": by(ADMIN, name=lambda stage: stage.new_account(), password=PASSWORD),
    "revoke": by(ADMIN, name=lambda stage: stage.new_account()),
    "session": by(ANY_TOKEN),
    "set-up": by(ANYONE, gets=422, code="", name="", password=PASSWORD),
    "sign-in": by(ANYONE, gets=422, name="", password=PASSWORD),
    "sign-in-with-token": by(ANYONE, token=lambda stage: stage.centre.token("observer")),
    "sign-out": by(ANYONE),
}
