"""The desk fails a wait in which something stays due once it is recorded."""

from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cmed_schemas.access import SYSTEM
from cmed_schemas.problems import Declined
from tests.support.desk import Desk, region_file

pytestmark = pytest.mark.slow

REGION = {
    "hospitals": [
        each | {"base": True, "telephone_only": each["id"] == "STATE"} for each in region_file("riverton")["hospitals"]
    ],
    "participants": [{"id": "WARD", "name": "Ward House", "beds": True}],
    "net_tests": {},
    "duties": [{"id": "examiner", "name": "Tell the examiner", "when": "deaths", "contact": "examiner"}],
    "contacts": [{"id": "examiner", "name": "The examiner", "on_call": True}],
}
VIEWS = ("mdu", "beds", "base", "evacuation", "net", "duties", "notices", "updates", "radio", "timeline", "roll-call")
STEPS = [
    ("notify-mdu", {}),
    ("notify-mdu", {"emergency": True}),
    ("activate-mdu", {"hospitals": ["MERCY", "STATE"], "reason": "Now"}),
    ("acknowledge-mdu", {"hospital": "MERCY"}),
    ("report-mdu", {"hospital": "MERCY", "unable": True}),
    ("deactivate-mdu", {}),
    ("request-beds", {"every_hours": 1, "for_days": 2}),
    ("request-beds", {"categories": ["ob"], "within_minutes": 0.001}),
    ("report-beds", {"hospital": "MERCY", "beds": {}}),
    ("stop-bed-polls", {}),
    ("start-evacuation", {"hospital": "MERCY", "urgency": "stable", "needs": {"rehab": 2, "ob": 0}}),
    ("start-evacuation", {"facility": "Elm House", "urgency": "stable", "needs": {"burn": 1}}),
    ("request-counts", {}),
    ("report-capacity", {"hospital": "ALP", "counts": {"red": 9}}),
    ("acknowledge-alert", {"hospital": "KIDS"}),
    ("activate-base", {"hospital": "ALP", "call_back_minutes": 1}),
    ("plan-transport", {"counts": {"WARD": {"red": 1}}}),
    ("request-standby", {"hospital": "WARD"}),
    ("announce-update", {"text": "Fire"}),
    ("report-methane", {"dead": 1, "patients": 3}),
    ("update-incident", {"type": "ndms"}),
    ("close-hospital", {"hospital": "KIDS", "reason": "Flooded"}),
    ("close-incident", {"reason": "Over"}),
    ("void-entry", {}),
    ("apply-region", {"hospitals": REGION["hospitals"][:2], "participants": [], "duties": [], "contacts": []}),
]


@settings(max_examples=60, deadline=None, derandomize=True)
@given(
    declared=st.sampled_from([{}, {"mode": "drill", "speed": 10_000}, {"type": "evacuation", "sectors": ["hills"]}]),
    steps=st.lists(st.tuples(st.sampled_from(STEPS), st.sampled_from([0, 61, 1000, 90_000])), min_size=8, max_size=20),
)
def test_after_any_steps_every_deadline_is_met_once_and_every_view_is_as_after_a_restart(declared, steps):
    desk = Desk(**REGION)
    board, last = desk.declare(**declared), "none"
    for (command, fields), seconds in steps:
        with suppress(Declined):
            if command == "apply-region":
                desk.send(command, by=SYSTEM, region=desk.file | fields)
            else:
                last = board.send(command, **fields or ({"entry": last} if command == "void-entry" else {})).id
        desk.wait(seconds)
        desk.wait(0)  # one service's event may make another's due

        assert desk.wait(0) == []
        kept_current = [board.ask(view) for view in VIEWS]
    desk.restart()

    assert [board.ask(view) for view in VIEWS] == kept_current
