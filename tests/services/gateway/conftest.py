import uuid

import pytest


@pytest.fixture
def incident(dispatcher):
    return dispatcher.declare()


@pytest.fixture
def name():
    """An account's name that no other test uses."""
    return f"test {uuid.uuid4().hex[:12]}"


@pytest.fixture(autouse=True)
def _close_what_the_test_declared(dispatcher):
    """Otherwise the timers of hundreds of drills would run on in the shared center."""

    def still_open():
        return {each["id"] for each in dispatcher.get("/open-incidents")["items"]}

    before = still_open()
    yield
    for incident in still_open() - before:
        dispatcher.send("close-incident", incident=incident, reason="The test is over")
