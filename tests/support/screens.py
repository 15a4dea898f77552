"""Screens that keep their views only by applying what is pushed to them, as the console does."""

import json
from contextlib import contextmanager
from datetime import timedelta
from functools import partial
from itertools import count

from cmed_core.rendering import Rendering
from cmed_model.state import State
from cmed_model.tracking import Computed
from cmed_schemas.access import Account, Role
from cmed_schemas.messages import ROUTES, Query
from cmed_schemas.problems import Declined

PUSHED = {
    name: kind
    for name, kind in ROUTES.items()
    if issubclass(kind, Query) and kind.model_construct(as_of=None).is_pushed and not kind.outside_the_log
}


def changed(view, change):
    rows = {
        name: [row for part in parts for row in (view[name][slice(*part)] if isinstance(part, list) else [part])]
        for name, parts in change["rows"].items()
    }
    return view | change.get("head", {}) | rows


def views_of(incident, hospital):
    """The name and fields of every pushed view that needs no more than these."""
    usual = {"incident": incident, "hospital": hospital, "patients": [{"category": "red"}]}
    for name, kind in PUSHED.items():
        required = {field for field, info in kind.model_fields.items() if info.is_required()}
        if required <= usual.keys():
            yield name, {field: usual[field] for field in required}
    yield "trips", {"incident": incident, "hospital": hospital}
    yield "timeline", {"incident": incident, "last": 3}


class Mirror:
    """Every view of a desk's incidents, for several accounts. `check` compares each with one made from nothing."""

    def __init__(self, desk):
        self.desk = desk
        self.compared = 0
        self._state, self._taken = State(desk.state.region), 0
        self._ahead = timedelta()
        self._open = {}

    def check(self):
        desk, fresh = self.desk, State(self.desk.state.region, caches=False)
        self._state.heard = fresh.heard = desk.state.heard
        for entry in desk.log:
            fresh.add(entry)
            if entry.seq > self._taken:
                self._state.add(entry)
        self._taken = len(desk.log)
        self._ahead += timedelta(seconds=1)  # a view that reads the clock is kept for that long
        now = desk.now + self._ahead
        for query, account in self._wanted(fresh):
            pushed = self._pushed(query, account, now)
            made = self._make(fresh, query, account, now)
            assert pushed == (made and json.loads(made.model_dump_json())), (query, account, desk.log[-1].event.type)
            self.compared += 1

    def _wanted(self, state):
        hospital = next(iter(state.directory.region.hospitals)).id
        accounts = [Account(name="", role=role) for role in (Role.DISPATCHER, Role.SCENE, Role.REUNIFICATION)]
        accounts.append(Account(name="", role=Role.HOSPITAL, hospital=hospital))
        queries = (
            PUSHED[name].model_validate(fields)
            for incident in state.incidents()
            for name, fields in views_of(incident.id, hospital)
            if self.desk.answers(PUSHED[name])
        )
        return dict.fromkeys((each, each.audience(by)) for each in queries for by in accounts if by.role in each.roles)

    def _make(self, state, query, account, now):
        try:
            return self.desk.answer(query, account, state, now)
        except Declined:
            return None

    def _pushed(self, query, account, now):
        if (query, account) not in self._open:
            self._open[query, account] = Computed(partial(self._make, self._state, query, account)), None, None
        computed, before, shown = self._open[query, account]
        after = (view := computed.get(now, now.timestamp())) and Rendering(view, before)
        if before and after:
            shown = changed(shown, json.loads(b"{%b}" % after.change_from(before)))
        else:
            shown = after and json.loads(after.body)
        self._open[query, account] = computed, after, shown
        return shown


class Screen:
    """On a real center. It fetches a view only when it opens, or when a change does not fit."""

    def __init__(self, caller, response, views):
        self.caller, self.views = caller, views
        self.shown, self.fetches, self.events = {}, 0, []
        self._versions, self._lines, self._marks = {}, iter(response), count(1)
        self.id = next(data["id"] for kind, data in self.frames() if kind == "screen")

    @classmethod
    @contextmanager
    def open(cls, caller, views, events=()):
        """`views` gives the name and the fields of each, by an id."""
        with caller.open("POST", "/api/v1/screens", cls._contents(views) | {"events": events}) as response:
            assert response.status == 200, response.read()
            yield cls(caller, response, views)

    @staticmethod
    def _contents(views):
        return {"views": {each: {"name": name, "fields": fields} for each, (name, fields) in views.items()}}

    def frames(self):
        kind = ""
        for line in self._lines:
            if line.startswith(b"event: "):
                kind = line[7:].strip().decode()
            elif line.startswith(b"data: "):
                yield kind, json.loads(line[6:])
                kind = ""

    def ask_for_mark(self):
        self.caller.post(f"/screens/{self.id}", **self._contents(self.views), mark=(mark := next(self._marks)))
        return mark

    def settle(self):
        """Take all that is pushed until the views are current, and return the changes."""
        mark, changes = self.ask_for_mark(), []
        for kind, data in self.frames():
            if kind == "view":
                changes.append(data)
            elif kind == "mark" and data["mark"] == mark:
                self._apply(changes, data["behind"])
                return changes
            else:
                self.events.append(data)
        raise AssertionError("the stream ended")

    def _apply(self, changes, behind):
        stands = {change["view"]: change["to"] for change in changes}
        for change in changes:
            if "from" in change and change["from"] == self._versions.get(view := change["view"]):
                self.shown[view], self._versions[view] = changed(self.shown[view], change), change["to"]
        for view in self.views:
            if (
                view in behind
                or view not in self.shown
                or stands.get(view, self._versions[view]) != self._versions[view]
            ):
                self.fetches += view not in behind
                reply = self.caller.ask(self.views[view][0], **self.views[view][1])
                self.shown[view] = reply.json if reply.status == 200 else reply.status
                self._versions[view] = reply.headers.get("Cmed-Version", "problem")
