"""Accounts, sign-in and links. The gateway answers these itself: they are kept beside the log, not in it."""

from datetime import datetime
from typing import Annotated, Self

from pydantic import Field, StringConstraints, model_validator

from cmed_schemas.access import ADMINS, EVERYONE, SCENE, Account, Role
from cmed_schemas.base import BlankIsAbsent, HospitalId, IncidentId, Label, Model, Moment, Slug, Tidied
from cmed_schemas.messages import Action, Query, Scope, action, query
from cmed_schemas.problems import Forbidden
from cmed_schemas.reading import FaultAt

AccountName = Annotated[str, StringConstraints(min_length=1, max_length=80), Tidied]
Password = Annotated[str, StringConstraints(min_length=12, max_length=256)]
Secret = Annotated[str, StringConstraints(max_length=1000)]


class Done(Model):
    """Nothing more to say."""


class Centres(Model):
    """What a screen needs before anyone has signed in."""

    region: str
    centre: str
    centre_urls: tuple[str, ...]
    """The origins of the region's centers, through any of which a screen may carry on."""
    time: datetime
    """This center's clock, by which a screen corrects its own."""
    version: str


@query("centres", "GET /centres", answer=Centres, by=None, alias="centers")
class ShowCentres(Query):
    """This center, its clock, and the others of its region."""

    asked_once = True


class Session(Model):
    account: Account
    expires_at: datetime | None


@query("session", "GET /session", answer=Session, by=EVERYONE)
class ShowSession(Query):
    """Who the cookie, token or link stands for. It renews a cookie."""

    asked_once = True


@action("sign-in", "POST /session", answer=Session, by=None)
class SignIn(Action):
    """Sign in by password, for a cookie."""

    name: Label
    password: Secret


@action("sign-in-with-token", "POST /session/token", answer=Session, by=None)
class SignInWithToken(Action):
    """Exchange a bearer token for a cookie, as a wall display or a demonstration does."""

    token: Secret


@action("sign-out", "DELETE /session", answer=Done, by=None)
class SignOut(Action):
    """End this cookie's session, and its open streams."""


@action("change-password", "POST /session/password", answer=Session, by=EVERYONE)
class ChangePassword(Action):
    """Change one's own password. Every other session of the account ends."""

    current: Secret
    password: Password


@action("set-up", "POST /setup", answer=Session, by=None)
class SetUp(Action):
    """Make the first admin, with the one-time code that the center printed, and sign in."""

    code: Secret
    name: AccountName
    password: Password


class NewAccount(Action):
    name: AccountName
    role: Role
    hospital: Annotated[HospitalId | None, BlankIsAbsent] = None
    district: Annotated[Slug | None, BlankIsAbsent] = None

    @model_validator(mode="after")
    def _it_names_what_its_role_acts_for(self) -> Self:
        for field, role in {"hospital": Role.HOSPITAL, "district": Role.CONTROL_POINT}.items():
            if (self.role is role) == (getattr(self, field) is None):
                raise FaultAt((field,), f"is {'required' if self.role is role else 'only'} for the role {role}")
        return self


class AccountRow(Model):
    name: str
    role: Role
    hospital: str | None
    district: str | None = None
    has_password: bool
    """A person's account has one. A token's does not."""
    created_at: datetime
    expires_at: datetime | None


class AccountList(Model):
    items: tuple[AccountRow, ...]


@query("accounts", "GET /accounts", answer=AccountList, by=ADMINS)
class ListAccounts(Query):
    """People's accounts and programs' tokens, by name."""

    asked_once = True


@action("create-account", "POST /accounts", answer=AccountRow, by=ADMINS)
class CreateAccount(NewAccount):
    """Make an account that signs in by password."""

    password: Password


class NewToken(Model):
    token: str
    """Shown this once. Only its hash is kept."""


@action("create-token", "POST /tokens", answer=NewToken, by=ADMINS)
class CreateToken(NewAccount):
    """Make an account for a program, and its bearer token."""


@action("reset-password", "POST /accounts/{name}/password", answer=Done, by=ADMINS)
class ResetPassword(Action):
    """Give an account a new password, and end its sessions."""

    name: Label
    password: Password


@action("revoke", "DELETE /accounts/{name}", answer=Done, by=ADMINS)
class Revoke(Action):
    """End an account's or a token's access, its open streams and the links that it made."""

    name: Label


class Link(Model):
    token: str
    """A bearer token for this one incident."""
    url: str
    qr: str
    """The URL as a QR code: a `data:` URL of an SVG picture."""
    expires_at: datetime


@action("create-link", "POST /incidents/{incident}/links", answer=Link, by=SCENE)
class CreateLink(Action):
    """Make a signed link that opens one incident with no sign-in and no names."""

    hospital: HospitalId | None = None
    """The hospital whose view it opens; only a dispatcher may give one. Without it, the link is for a crew."""
    hours: Annotated[float, Field(gt=0, le=72)] = 12

    incident: IncidentId
    as_of: Annotated[Moment | None, Field(deprecated="It has no effect.")] = None

    @property
    def scope(self) -> Scope:
        return Scope(self.incident)

    def authorize(self, account: Account) -> None:
        if account.incident:
            raise Forbidden("A link cannot make another link. Ask the dispatcher for one.")
        if self.hospital and account.role is not Role.DISPATCHER:
            raise Forbidden("Only a dispatcher can make a hospital's link.")
