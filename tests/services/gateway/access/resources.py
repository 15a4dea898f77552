"""Trailers, task forces and the scene. Riverton has no trailer or task force, so some get 404 or 409.

The stage's incident lies outside the control point's district, which keeps it out of the routes marked below.
`tests/services/resources/test_on_real_centres.py` has it use those in its own.
"""

from tests.services.gateway.access import CONTROL_POINT, COUNTS, DISPATCH, OWN_HOSPITAL, READERS, SCENE, by
from tests.services.gateway.access.procedures import after

STAGED = ("check-in-unit", {"unit": "Medic 9"})
HELICOPTER = ("request-air-ambulance", {"service": "Test Air"})
CHECK = ("call-accountability", {})

TABLE = {
    # Also for the incident's own control point
    "dispatch-trailer": by(DISPATCH, gets=409),
    "order-task-force": by(DISPATCH, gets=409),
    "request-task-force": by(SCENE, agency="Test Fire", kind="als"),
    "request-trailer": by(SCENE, agency="Test Fire"),
    "resources": by(READERS),
    "stand-by-trailer": by(DISPATCH, gets=409),
    # Trailers and task forces
    "advance-task-force": by(SCENE | CONTROL_POINT, gets=404, task_force="none", step="acknowledged"),
    "advance-trailer": by(SCENE | CONTROL_POINT, gets=404, trailer="none", step="acknowledged"),
    "clear-trailer": by(DISPATCH | CONTROL_POINT, gets=404, trailer="none", in_service=True),
    "control-point": by(DISPATCH | CONTROL_POINT),
    "release-task-force": by(SCENE, gets=404, task_force="none"),
    "release-trailer": by(SCENE, gets=404, trailer="none"),
    "service-trailer": by(DISPATCH | CONTROL_POINT, gets=404, trailer="none"),
    "stand-down-task-force": by(DISPATCH | CONTROL_POINT, gets=404, task_force="none"),
    # Staging
    "accountability": by(READERS),
    "answer-accountability": by(SCENE, incident=after(STAGED, CHECK), unit="Medic 9"),
    "assign-unit": by(SCENE, incident=after(STAGED), unit="Medic 9", assignment="Treatment"),
    "call-accountability": by(SCENE, incident=after(STAGED)),
    "call-up-unit": by(SCENE, incident=after(STAGED)),
    "check-in-unit": by(SCENE, unit="Medic 9"),
    "release-unit": by(SCENE, incident=after(STAGED), unit="Medic 9"),
    "staging": by(READERS),
    # Positions, worksheets and air
    "advance-air-ambulance": by(SCENE, incident=after(HELICOPTER), step="declined"),
    "air": by(READERS),
    "assign-position": by(OWN_HOSPITAL, position="hospital-operator", person="Test Nurse", hospital="MERCY"),
    "fill-worksheet": by(SCENE, sheet="mci-2", values={"hazards": "Fuel"}),
    "place-landing-zone": by(SCENE, location={"text": "Pier 2"}),
    "positions": by(READERS),
    "request-air-ambulance": by(SCENE, service="Test Air"),
    "tick-task": by(OWN_HOSPITAL, sheet="hospital-operator", task="room", hospital="MERCY"),
    "worksheets": by(READERS),
    # Patients before they leave
    "deaths": by(READERS),
    "record-death": by(SCENE, place="Beside the second car"),
    "report-triage": by(SCENE, team="Team 1", counts=COUNTS),
    "tag-patient": by(SCENE, tag="T-1", category="red"),
    "tagged": by(READERS),
    "triage": by(READERS),
}
