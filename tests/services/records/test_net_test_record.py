import pytest

from tests.support.waiting import until


@pytest.mark.parametrize("mistake", ["false alarm", "duplicate"])
def test_a_test_that_was_declared_by_mistake_is_on_no_hospitals_record(dispatcher, mistake):
    def counted():
        return dispatcher.get("/net-tests/record?last=200")["tests"]

    until(lambda: dispatcher.call("GET", "/api/v1/net-tests/record").status == 200)
    before = counted()
    held, mistaken = dispatcher.declare(mode="test"), dispatcher.declare(mode="test")

    if mistake == "false alarm":
        dispatcher.send("cancel-incident", incident=mistaken, reason="The wrong day")
    else:
        dispatcher.send("merge-incidents", incident=mistaken, into=held)
    dispatcher.send("close-incident", incident=held)

    assert counted() == before + 1
