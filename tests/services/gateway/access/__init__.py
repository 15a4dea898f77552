"""Who may use each command and query. It is written out, so that a slip in a catalog's roles fails a test.

A new route needs one line in the `TABLE` of a file in this folder: its name, who may use it, and a valid value for
each required field. The required fields `incident`, `hospital` and `trip` are filled in, with a drill that has one trip
to MERCY. A value that is a function is given the `Stage` of `stage.py`.
"""

import importlib
import pkgutil
from dataclasses import dataclass

DISPATCH = {"dispatcher"}
ADMIN = {"admin"}
LIAISON = {"reunification"}
SCENE = DISPATCH | {"scene", "crew's link"}
OWN_HOSPITAL = DISPATCH | {"hospital", "hospital's link"}
READERS = SCENE | OWN_HOSPITAL | {"other hospital", "other hospital's link", "observer"}
ANY_READER = READERS | {"other incident's link"}
CONTROL_POINT = {"control point"}
ANY_TOKEN = ANY_READER | ADMIN | CONTROL_POINT | LIAISON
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


def whole_table():
    topics = (importlib.import_module(f"{__name__}.{each.name}") for each in pkgutil.iter_modules(__path__))
    return {route: use for topic in topics for route, use in topic.TABLE.items()}
