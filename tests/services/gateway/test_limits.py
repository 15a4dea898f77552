"""Each limit is tried on a center whose memory is capped."""

import resource

import psutil
import pytest

from tests.support.center import Center

ROOM = 600 << 20
LOAD = {"unit": "7", "hospital": "MERCY"}


@pytest.fixture(scope="module")
def capped(tmp_path_factory):
    with Center(tmp_path_factory.mktemp("capped"), CMED_DATABASE_URL="postgresql://127.0.0.1:1/none") as center:
        center.token()
        process = psutil.Process(center.process.pid)
        cap = process.memory_info().data + ROOM
        process.rlimit(resource.RLIMIT_DATA, (cap, cap))
        yield center


@pytest.mark.parametrize(
    ("fields", "status"),
    [
        ({"patients": [{"category": "red"}] * 201}, 422),
        ({"patients": [{}] * 200_000}, 422),
        ({"patients": [{"category": "red", "needs": ["x"] * 150_000}]}, 422),
        ({"patients": [{"category": "red"}], "unit": "x" * 900_000}, 422),
        ({"patients": [{"category": "red"}]} | {f"k{n}": 0 for n in range(70_000)}, 422),
        ({"patients": [{"category": "red"}], "reason": "x" * (1 << 20)}, 413),
    ],
    ids=["a load", "a flood of faults", "a list", "a label", "unknown fields", "a body"],
)
def test_past_a_limit_a_command_is_refused_and_the_center_goes_on(capped, fields, status):
    desk = capped.caller()
    incident = desk.declare()

    assert desk.attempt("record-departure", incident=incident, **LOAD | fields).status == status
    assert desk.rows(incident, "trips") == []


@pytest.mark.parametrize(
    "text",
    [
        "[" * 100_000,
        "a0: &a0 [x, x]\n" + "".join(f"a{n + 1}: &a{n + 1} [*a{n}, *a{n}, *a{n}, *a{n}]\n" for n in range(18)),
    ],
    ids=["nesting", "aliases"],
)
def test_a_small_region_file_that_would_be_endless_is_refused(capped, text):
    assert capped.caller("admin").call("POST", "/api/v1/region/preview", {"text": text}).status == 422
