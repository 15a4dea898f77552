"""The incident as CAP 1.2: its declaration is an alert, each change an update, and its closing a cancel."""

from collections.abc import Iterator, Mapping

from cmed_model.context import QueryContext
from cmed_model.history import Entry
from cmed_records.exports.catalog import export
from cmed_records.exports.markup import GROUP, STATUS, Element, document, enveloped, in_namespace, sender, stamp
from cmed_schemas.features.exports import GetExport
from cmed_schemas.features.incidents.corrections import IncidentReclassified, IncidentReopened
from cmed_schemas.features.incidents.declaring import IncidentEnded, IncidentType, SizeUpFact
from cmed_schemas.messages import Fact, Mode
from cmed_schemas.words import counted, sentence

_cap = in_namespace("urn:oasis:names:tc:emergency:cap:1.2")

_CATEGORIES = {
    IncidentType.TRAUMA: "Rescue",
    IncidentType.HAZMAT: "CBRNE",
    IncidentType.BURN: "Fire",
    IncidentType.EVACUATION: "Safety",
}
_SEVERITIES = {None: "Unknown", 1: "Moderate", 2: "Severe", 3: "Severe"}
_HEADLINE = 160  # the most that the standard advises


def _messages(context: QueryContext) -> list[Entry[Fact]]:
    changes = SizeUpFact | IncidentEnded | IncidentReopened | IncidentReclassified
    return [each for each in context.history.entries if isinstance(each.fact, changes) and not each.joined]


def _kind(context: QueryContext) -> str:
    return "Cancel" if context.incident.closing else "Update" if len(_messages(context)) > 1 else "Alert"


def _alert(context: QueryContext) -> Element | None:
    """The same state always gives the same message, so that a system that polls sees a repeat as one."""
    *earlier, last = _messages(context)
    incident = context.incident
    references = (f"{sender(context)},{each.event.id},{stamp(each.event.time, context)}" for each in earlier)
    return _cap(
        "alert",
        _cap("identifier", last.event.id),
        _cap("sender", sender(context)),
        _cap("sent", stamp(last.event.time, context)),
        _cap("status", STATUS[incident.mode]),
        _cap("msgType", _kind(context)),
        _cap("scope", "Restricted"),
        _cap("restriction", "For emergency services and hospitals"),
        _cap("note", None if incident.mode is Mode.ACTUAL else f"This is a {incident.mode}."),
        _cap("references", " ".join(references)),
        _cap("incidents", incident.id),
        _info(context),
    )


def _info(context: QueryContext) -> Element | None:
    incident, size_up = context.incident, context.incident.size_up
    place, over = size_up.location, not incident.is_running
    marks = [f"{incident.mode.upper()}: "] * (incident.mode is not Mode.ACTUAL) + ["Closed: "] * (not incident.is_open)
    what = f"{'potential ' * size_up.potential}{size_up.type} incident".capitalize()
    parameters = {"type": size_up.type, "patients": size_up.patients, "level": size_up.level}
    return _cap(
        "info",
        _cap("language", "en-US"),
        _cap("category", "Health"),
        _cap("category", _CATEGORIES.get(size_up.type)),
        _cap("event", "Mass-casualty incident"),
        _cap("responseType", "AllClear" if over else "Prepare" if size_up.potential else "Execute"),
        _cap("urgency", "Past" if over else "Expected" if size_up.potential else "Immediate"),
        _cap("severity", _SEVERITIES.get(size_up.level, "Extreme")),
        _cap("certainty", "Possible" if size_up.potential else "Observed"),
        _cap("onset", stamp(incident.declaration.event.at, context)),
        _cap("senderName", context.region.call_name or context.region.name),
        _cap("headline", f"{''.join(marks)}{what} at {place.text}"[:_HEADLINE]),
        _cap("description", " ".join(_described(size_up))),
        *(
            _cap("parameter", _cap("valueName", f"cmed:{name}"), _cap("value", value))
            for name, value in parameters.items()
            if value is not None
        ),
        _cap(
            "area",
            _cap("areaDesc", place.text),
            _cap("circle", f"{place.lat:.5f},{place.lon:.5f} 0" if place.point else None),
        ),
    )


def _described(size_up: SizeUpFact) -> Iterator[str]:
    if size_up.description:
        yield sentence(size_up.description)
    if size_up.patients is not None:
        yield f"Estimate: {counted(size_up.patients, 'patient')}."
    if size_up.triage:
        yield f"Triaged so far: {size_up.triage.in_words()}."


@export("cap.xml", "Alert (CAP 1.2)", group=GROUP)
def alert(_query: GetExport, context: QueryContext, _private: Mapping[str, str]) -> bytes:
    return document(_alert(context))


@export("cap-de.xml", "Alert in an EDXL-DE envelope", group=GROUP)
def alert_in_envelope(_query: GetExport, context: QueryContext, _private: Mapping[str, str]) -> bytes:
    *earlier, last = (each.event for each in _messages(context))
    envelope = enveloped(
        _alert(context),
        context,
        description="CAP 1.2 alert",
        identifier=last.id,
        sent=last.time,
        kind=_kind(context) if earlier else "Report",
        earlier=tuple(f"{each.id},{sender(context)},{stamp(each.time, context)}" for each in earlier),
    )
    return document(envelope)
