"""Why a hospital did not answer a test of the net."""

from cmed_core.service import decides
from cmed_model.context import CommandContext
from cmed_schemas.features.net_tests import ExplainSilence, SilenceExplained
from cmed_schemas.problems import Refused


@decides
def explain(command: ExplainSilence, context: CommandContext) -> SilenceExplained:
    hospital = context.directory.hospital(command.hospital)
    if hospital.id not in context.incident.alerted:
        raise Refused(f"{hospital.name} was not called in this incident. Choose the one that it missed.")
    return SilenceExplained(incident=context.incident.id, hospital=hospital.id, cause=command.cause, note=command.note)
