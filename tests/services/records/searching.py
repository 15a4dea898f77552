from urllib.parse import urlencode

from tests.support.waiting import until


def page(caller, path):
    """A page from the database. On a loaded machine that may not answer in time at first."""

    def from_the_database():
        reply = caller.call("GET", path)
        return reply.status != 503 and not reply.ok["incomplete"] and reply.ok

    return until(from_the_database)


def search(caller, **asked):
    return page(caller, f"/api/v1/incidents?{urlencode(asked)}")


def found(caller, **asked):
    return [each["id"] for each in search(caller, **asked)["items"]]
