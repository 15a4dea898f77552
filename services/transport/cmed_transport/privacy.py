"""When an incident's identities may be purged. The core deletes them, before it appends the event."""

from cmed_core.service import decides
from cmed_model.context import CommandContext
from cmed_model.people import last_purge
from cmed_schemas.features.privacy import IdentitiesPurged, PurgeIdentities
from cmed_schemas.messages import Event
from cmed_schemas.problems import Refused


@decides
def purge(_command: PurgeIdentities, context: CommandContext) -> IdentitiesPurged | Event:
    if context.incident.is_open:
        raise Refused("This incident is open, and its hospitals still need the names. Have it closed first.")
    standing = last_purge(context.history)
    if standing and standing.seq == context.history.last_seq[context.state.region]:
        return standing.event
    return IdentitiesPurged(incident=context.incident.id)
