"""Makes a cue's entry at the center, and keeps every entry inside the drill's own incidents."""

from dataclasses import replace
from uuid import uuid4

from cmed.drill.cast import Cast
from cmed.drill.cues import Cue
from cmed.drill.notes import Missed
from cmed.drill.references import ADVICE
from cmed.drill.steps import Fields
from cmed.units import find_trip, refers_to_a_trip
from cmed_schemas.features.advice import Advice
from cmed_schemas.messages import Event, ForOwnHospital
from cmed_schemas.patients import Casualty
from cmed_schemas.reading import read


class Entries:
    def __init__(self, cast: Cast, mode: str, speed: float) -> None:
        self.incidents: list[str] = []
        """Those that the drill has declared. A step is about the last, unless it names another."""
        self.made: set[str] = set()
        self._cast = cast
        self._declaration = {"mode": mode, "speed": speed}

    def incident_of(self, fields: Fields) -> str:
        if not self.incidents:
            raise Missed("No incident was declared.")
        incident: str = fields.get("incident", self.incidents[-1])
        if incident not in self.incidents:
            raise Missed(f"The incident {incident} is not this drill's own.")
        return incident

    async def completed(self, cue: Cue) -> Cue:
        """Add what the file leaves unsaid: the incident, the mode, the actor's hospital and the trip's id."""
        known = cue.command.model_fields
        fields: Fields = cue.fields | {name: value for name, value in self._declaration.items() if name in known}
        if "incident" in known:
            fields["incident"] = self.incident_of(fields)
        if cue.actor.hospital and "hospital" in known and issubclass(cue.command, ForOwnHospital):
            fields.setdefault("hospital", cue.actor.hospital)
        if not refers_to_a_trip(cue.command) or cue.unit:
            return replace(cue, fields=fields)
        trip = await find_trip(await self._cast.client(cue.actor), fields["incident"], fields["trip"])
        return replace(cue, fields=fields | {"trip": trip.id}, unit=trip.unit)

    async def make(self, cue: Cue) -> Event:
        fields = dict(cue.fields)
        if fields.get("hospital") == ADVICE:
            fields["hospital"] = await self._advised(cue)
        body = read(cue.command, fields).model_dump(mode="json", exclude_unset=True)
        client = await self._cast.client(cue.actor)
        event = Event.model_validate(await client.send(cue.send, body, key=uuid4().hex))
        self.made.add(event.id)
        if cue.declares:
            self.incidents.append(event.subject)
        return event

    async def _advised(self, cue: Cue) -> str:
        client = await self._cast.client(cue.actor)
        incident, patients, leaving = cue.fields.get("incident"), cue.fields.get("patients", []), None
        if incident and refers_to_a_trip(cue.command):
            trip = await find_trip(client, incident, cue.fields["trip"])
            patients = [each.model_dump(mode="json", include=set(Casualty.model_fields)) for each in trip.patients]
            leaving = trip.hospital
        advice = Advice.model_validate(
            await client.ask("recommendations", {"incident": incident, "patients": patients})
        )
        for choice in advice.items:
            if choice.hospital != leaving:
                return choice.hospital
        raise Missed("The advice named no hospital.")
