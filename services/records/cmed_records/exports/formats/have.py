"""The hospitals' state as EDXL-HAVE 1.0."""

from collections.abc import Mapping, Sequence

from cmed_model import keys
from cmed_model.beds import Beds, in_beds
from cmed_model.census import Census
from cmed_model.closures import closure_of
from cmed_model.context import QueryContext
from cmed_model.ledger import Ledger
from cmed_model.trips import Trips
from cmed_records.exports.catalog import export
from cmed_records.exports.markup import GROUP, Element, document, enveloped, in_namespace, stamp
from cmed_schemas.features.exports import GetExport
from cmed_schemas.features.region.file import Hospital
from cmed_schemas.messages import Mode
from cmed_schemas.triage import FOUR_COLORS, NOBODY, Capability, Tally

_XNL = "urn:oasis:names:tc:ciq:xnl:3"
_have = in_namespace("urn:oasis:names:tc:emergency:EDXL:HAVE:1.0")
_xnl = in_namespace(_XNL)
_gml = in_namespace("http://www.opengis.net/gml")

_LOWEST_LEVEL = 4  # the standard has no Level V


def _hospitals(context: QueryContext) -> Sequence[Hospital]:
    return context.hospitals(context.fold(Trips).hospitals())


def _has_hospitals(context: QueryContext) -> bool:
    return bool(context.hospitals())


def _status(query: GetExport, context: QueryContext) -> Element | None:
    hospitals = [context.directory.hospital(query.hospital)] if query.hospital else _hospitals(context)
    ledger = Ledger(context)
    return _have("HospitalStatus", *(_hospital(each, ledger, context) for each in hospitals))


def _hospital(hospital: Hospital, ledger: Ledger, context: QueryContext) -> Element | None:
    beds, plan = ledger.beds(hospital), ledger.plan(hospital.id)
    return _have(
        "Hospital",
        _organization(hospital, context.incident.mode),
        _department(hospital, beds, ledger.census(hospital.id), context),
        _services(hospital, beds),
        _have(
            "HospitalFacilityStatus",
            _have("HospitalEOCPlan", plan and ("Active" if plan.fact.active else "Inactive")),
            _have("DeconCapacity", _have("DeconCapacityStatus", "Open" if beds.mdu else None)),
        ),
        _have("LastUpdateTime", stamp(context.now, context)),
    )


def _organization(hospital: Hospital, mode: Mode) -> Element | None:
    name, point = _xnl("OrganisationName", _xnl("NameElement", hospital.name)), hospital.location
    if name is not None:
        name.set(f"{{{_XNL}}}OrganisationID", hospital.id)
    return _have(
        "Organization",
        _have("OrganizationInformation", name),
        _have("OrganizationGeoLocation", _gml("Point", _gml("pos", point and f"{point.lat:.5f} {point.lon:.5f}"))),
        # HAVE has no field that tells an exercise from the real thing.
        _have("CommentText", None if mode is Mode.ACTUAL else f"{mode.upper()}: these figures are not real."),
    )


def _department(hospital: Hospital, beds: Beds, census: Census, context: QueryContext) -> Element | None:
    closure, room = closure_of(context, hospital.id), beds.available
    over = ", ".join(f"{-figure} {category}" for category, figure in (room or Tally()).present() if figure < 0)
    traffic = "Closed" if closure else "Advisory" if over else "Normal"
    reason = closure.reason if closure else over and f"Over what it reported by {over}."
    reported = f"Reported at {stamp(beds.report.event.at, context)}." if beds.report else "No capacity reported."
    return _have(
        "EmergencyDepartmentStatus",
        _have("EMSTraffic", _have("EMSTrafficStatus", traffic), _have("EMSTrafficReason", reason)),
        _counts("EMSCapacity", Tally() if closure else room),
        _counts("EMSCensus", in_beds(census.received, NOBODY)),
        _have("CommentText", f"{reported} En route: {census.en_route.in_words()}."),
    )


def _counts(tag: str, tally: Tally | None) -> Element | None:
    """Left out when unknown, which is not zero."""
    if tally is None:
        return None
    codes = (
        _have("TriageCode", _have("TriageCodeValue", each.title()), _have("TriageCountQuantity", max(0, tally[each])))
        for each in FOUR_COLORS  # the standard has no gray, so those are given as red
    )
    return _have(tag, _have("TriageCodeListURN", "urn:oasis:names:tc:emergency:have:1.0:triagecolorcode"), *codes)


def _services(hospital: Hospital, beds: Beds) -> Element | None:
    """False only for what the hospital has said is out of service: a region file may simply not list the rest."""
    can = dict.fromkeys(hospital.capabilities, False) | dict.fromkeys(beds.capabilities, True)
    level = hospital.trauma_level or hospital.pediatric_trauma_level
    surgery = _have("General", can.get(Capability.SURGERY)), _have("Neurosurgery", can.get(Capability.NEURO))
    return _have(
        "ServiceCoverageStatus",
        _have("Burn", can.get(Capability.BURN)),
        _have("OBGYNIndicator", _have("OBGYN", can.get(Capability.OB))),
        _have("Pediatrics", can.get(Capability.PEDIATRIC)),
        _have("SurgeryIndicator", _have("SurgerySubType", *surgery)),
        _have(
            "TraumaCenterServicesIndicator",
            _have("TraumaCenterServices", True if level else None),
            _have("TraumaCenterServicesLevel", f"Level{level}" if level and level <= _LOWEST_LEVEL else None),
        ),
    )


@export("have.xml", "Hospital availability (EDXL-HAVE 1.0)", group=GROUP, when=_has_hospitals)
def availability(query: GetExport, context: QueryContext, _private: Mapping[str, str]) -> bytes:
    return document(_status(query, context))


@export("have-de.xml", "Hospital availability in an EDXL-DE envelope", group=GROUP, when=_has_hospitals)
def availability_in_envelope(query: GetExport, context: QueryContext, _private: Mapping[str, str]) -> bytes:
    identifier = keys.derived_id(context.incident.id, query.hospital or "", context.now.isoformat(), length=24)
    status, what = _status(query, context), "EDXL-HAVE 1.0 hospital availability"
    return document(enveloped(status, context, description=what, identifier=identifier, sent=context.now))
