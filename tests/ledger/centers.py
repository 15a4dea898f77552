"""The two things that a story can be told to: the rules alone, and a real center. Both answer in JSON."""

import json
import uuid
from datetime import UTC, datetime

from cmed_model.context import QueryContext
from cmed_records.exports.catalog import catalog
from cmed_schemas.features.exports import GetExport
from cmed_schemas.messages import COMMANDS
from cmed_schemas.problems import NotFound, Refused
from tests.support.desk import DISPATCHER, Desk, region_file

HOSPITALS = [each | {"base": True} for each in region_file("riverton")["hospitals"]]


def with_base_hospitals(folder):
    (path := folder / "region.yaml").write_text(json.dumps(region_file("riverton") | {"hospitals": HOSPITALS}))
    return path


class Rules:
    """On a log in memory, where a minute passes between commands."""

    def __init__(self):
        self.desk = Desk(hospitals=HOSPITALS)

    @property
    def now(self):
        return self.desk.now

    def knows(self, command):
        return command in COMMANDS

    def attempt(self, command, key, fields):
        """The event, or None if it was refused."""
        try:
            event = self.desk.send(command, key=key, **fields)
        except (NotFound, Refused):
            return None
        self.desk.wait(60)
        return json.loads(event.model_dump_json())

    def view(self, incident, name):
        return json.loads(self.desk.ask(name, incident=incident).model_dump_json())

    def file(self, incident, name):
        desk, query, export = self.desk, GetExport(incident=incident, name=name), catalog()[name]
        context = QueryContext(desk.state, desk.now, incident, DISPATCHER).for_viewing()
        given = {each: desk.private[each] for each in export.needs(query, context)}
        for asked in export.asks(query):
            answer = desk.ask(asked.request_name, **asked.model_dump(exclude_none=True))
            given[asked.request_name] = answer.model_dump_json()
        return export.make(query, context, given)

    def restart(self):
        self.desk.restart()


class Running:
    def __init__(self, center):
        self.center, self.caller = center, center.caller()
        self._run = uuid.uuid4().hex
        for earlier in self.caller.get("/open-incidents")["items"]:
            self.caller.send("close-incident", incident=earlier["id"], reason="Another story begins")

    @property
    def now(self):
        return datetime.now(UTC)

    def knows(self, _command):
        return True

    def attempt(self, command, key, fields):
        reply = self.caller.attempt(command, key=f"{self._run}-{key}", **fields)
        return None if reply.status in {404, 409} else reply.ok

    def view(self, incident, name):
        return self.caller.get(f"/incidents/{incident}" + (f"/{name}" if name != "incident" else ""))

    def file(self, incident, name):
        reply = self.caller.call("GET", f"/api/v1/incidents/{incident}/exports/{name}")
        assert reply.status == 200, reply.body
        return reply.body

    def restart(self):
        self.center.kill()
        self.center.start()
