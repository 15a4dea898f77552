"""Roles, and the account that a request is made as."""

from cmed_schemas.base import Model, Word


class Role(Word):
    DISPATCHER = "dispatcher"
    SCENE = "scene"
    HOSPITAL = "hospital"
    OBSERVER = "observer"
    ADMIN = "admin"
    CONTROL_POINT = "control-point"
    REUNIFICATION = "reunification"


Roles = frozenset[Role]

DISPATCH: Roles = frozenset({Role.DISPATCHER})
SCENE: Roles = DISPATCH | {Role.SCENE}
HOSPITALS: Roles = DISPATCH | {Role.HOSPITAL}
RESPONDERS: Roles = SCENE | HOSPITALS
READERS: Roles = RESPONDERS | {Role.OBSERVER}
CONTROL_POINTS: Roles = DISPATCH | {Role.CONTROL_POINT}
LIAISONS: Roles = DISPATCH | {Role.REUNIFICATION}
ADMINS: Roles = frozenset({Role.ADMIN})
EVERYONE: Roles = frozenset(Role)


class Account(Model):
    """Who is asking."""

    name: str
    role: Role
    hospital: str | None = None
    """The one hospital that the role `hospital` acts for."""
    district: str | None = None
    """The fire district of the role `control-point`."""
    incident: str | None = None
    """Set for a signed link, which opens this incident alone and shows no names."""
    merged: tuple[str, ...] = ()
    """The incidents that a link's own has been merged with, which it opens too."""
    contact: str | None = None
    """Set for the link in a message to a contact, which may acknowledge that message."""

    def sees_names_at(self, hospital: str) -> bool:
        """Whether the private fields of patients bound for `hospital` may be shown."""
        return self.incident is None and (self.role in SCENE or self.hospital == hospital)

    def reaches(self, incident: str | None) -> bool:
        return self.incident is None or self.incident == incident or incident in self.merged


SYSTEM = Account(name="cmed", role=Role.DISPATCHER)
"""The actor of what no person did, such as a second call."""
ANYONE = Account(name="", role=Role.OBSERVER)
"""Who is asking, as far as an answer that every reader shares can tell."""
