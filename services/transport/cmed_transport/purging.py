"""When an incident's identities may be purged. The core deletes them, before it appends the event."""

from cmed_core.service import decides
from cmed_model.people import last_purge
from cmed_model.situation import Decision
from cmed_schemas.messages import Event
from cmed_schemas.privacy import IdentitiesPurged, PurgeIdentities
from cmed_schemas.problems import Refused


@decides
def purge(_command: PurgeIdentities, decision: Decision) -> IdentitiesPurged | Event:
    if decision.incident.is_open:
        raise Refused("This incident is open, and its hospitals still need the names. Have it closed first.")
    standing = last_purge(decision.history)
    if standing and standing.seq == decision.history.last_seq[decision.state.region]:
        return standing.event
    return IdentitiesPurged(incident=decision.incident.id)
