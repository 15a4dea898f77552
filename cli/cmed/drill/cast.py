"""The actors of one playing, each at the center with a token and a role of its own."""

from contextlib import AsyncExitStack

from cmed.client import Client
from cmed.drill.script import Drill, hospital_part
from cmed.local import LocalCenter
from cmed_schemas.access import Account, Role

CONTROL = Account(name="exercise control", role=Role.DISPATCHER)
"""Looks at the views, and closes a drill that was stopped."""


class Cast(AsyncExitStack):
    def __init__(self, drill: Drill, center: LocalCenter) -> None:
        super().__init__()
        self._parts = drill.parts
        self._center = center
        self._clients: dict[Account, Client] = {}

    def part(self, name: str) -> Account:
        """A name that the file does not list is a hospital that the advice or a person chose."""
        return self._parts.get(name.lower()) or hospital_part(name)

    async def assemble(self) -> None:
        """Get the tokens beforehand, so that it takes none of the drill's time."""
        for part in self._parts.values():
            await self.client(part)

    async def client(self, part: Account) -> Client:
        if part not in self._clients:
            token = await self._center.lend(f"{part.name} (drill)", part.role, part.hospital, part.district)
            self._clients[part] = await self.enter_async_context(Client(self._center.urls, token))
        return self._clients[part]
