"""A drill under way, and every kind of caller, on which a line of the access table is tried."""

import uuid
from urllib.parse import quote, urlencode

from cmed_schemas.messages import API, COMMANDS, ROUTES
from tests.services.gateway.access import LOAD, whole_table
from tests.support.api import Caller, Reply

TABLE = whole_table()


STREAMS = {"stream": ("GET", f"{API}/events"), "open-screen": ("POST", f"{API}/screens")}
UNCATALOGED = STREAMS | {"change-screen": ("POST", f"{API}/screens/{{id}}")}


def route_of(name):
    """The method and the path, with its fields in braces."""
    if name in ROUTES:
        return ROUTES[name].route.method, API + ROUTES[name].route.path
    return UNCATALOGED.get(name, ("POST", f"{API}/commands/{name}"))


class Stage:
    def __init__(self, center):
        self.center = center
        self._callers = {}
        self.dispatcher = center.caller()
        self.incident = self.dispatcher.declare(speed=0.1)
        departure = self.send("record-departure", unit="Medic 1", hospital="MERCY", patients=LOAD)
        self.trip = departure["data"]["trip"]

    def send(self, command, **fields):
        return self.dispatcher.send(command, incident=self.incident, **fields)

    def caller(self, who):
        if who not in self._callers:
            self._callers[who] = self._new_caller(who)
        return self._callers[who]

    def _new_caller(self, who):
        center, dispatcher = self.center, self.dispatcher
        special = {
            "no token": lambda: Caller(center.url),
            "hospital": lambda: center.caller("hospital", "MERCY"),
            "other hospital": lambda: center.caller("hospital", "ALP"),
            "control point": lambda: center.caller("control-point", district="upriver"),
            "crew's link": lambda: dispatcher.link(self.incident),
            "hospital's link": lambda: dispatcher.link(self.incident, hospital="MERCY"),
            "other hospital's link": lambda: dispatcher.link(self.incident, hospital="ALP"),
            "other incident's link": lambda: dispatcher.link(dispatcher.declare(past=True), hospital="MERCY"),
        }
        return special[who]() if who in special else center.caller(who)

    def fields(self, name):
        """A valid request, from the table."""
        kind = COMMANDS.get(name) or ROUTES.get(name)
        required = {field for field, info in kind.model_fields.items() if info.is_required()} if kind else set()
        usual = {"incident": self.incident, "hospital": "MERCY", "trip": self.trip}
        given = {field: value(self) if callable(value) else value for field, value in TABLE[name].fields.items()}
        return {field: usual[field] for field in required & set(usual)} | given

    def request(self, caller, name, fields):
        method, path = route_of(name)
        rest = {field: value for field, value in fields.items() if f"{{{field}}}" not in path}
        path = path.format_map({field: quote(str(value), safe="") for field, value in fields.items()})
        if name in STREAMS:
            with caller.open(method, path, rest if method == "POST" else None) as opened:
                return Reply(opened.status, opened.headers, b"" if opened.status == 200 else opened.read())
        if method == "POST":
            return caller.call(method, path, rest, {"Cmed-Console": "1"})
        return caller.call(method, f"{path}?{urlencode(rest)}", headers={"Cmed-Console": "1"})

    def new_name(self):
        return f"test {uuid.uuid4().hex[:12]}"

    def new_account(self):
        self.center.token("observer", name=(name := self.new_name()))
        return name

    def walk_ins(self):
        return self.send("report-walk-ins", hospital="MERCY", counts={"green": 1})

    def with_mercy_closed(self):
        self.send("close-hospital", hospital="MERCY", reason="Flooded")
        return self.incident
