"""A file as the hospitals that it lists, with every row accounted for."""

from collections import defaultdict
from dataclasses import dataclass

from cmed_records.importing.choosing import in_area, state_of, why_not
from cmed_records.importing.gazetteer import state_code
from cmed_records.importing.headings import CAPABILITIES, Headings
from cmed_records.importing.hospitals import hospital_of, levels
from cmed_records.importing.matching import SAME_CAMPUS_KM, km_apart, may_share_a_town, name_key
from cmed_records.importing.rows import Row, locate, read_rows, unread_headings
from cmed_records.importing.tables import Table, read_table
from cmed_schemas.features.importing import ListOptions, Outcome, Remark
from cmed_schemas.features.region.file import Hospital
from cmed_schemas.problems import Invalid
from cmed_schemas.words import listed, suggestion

_MOST_COMPARED = 50  # a list that has one name thousands of times must not take their square


@dataclass
class Listed:
    row: Row
    hospital: Hospital


@dataclass(frozen=True)
class Listing:
    hospitals: list[Listed]
    """Alphabetical, so that the order of the rows changes nothing."""
    rows: int
    remarks: list[Remark]
    elsewhere: list[Row]
    """In another state or county than was asked for."""
    options: ListOptions


def read_list(content: bytes, options: ListOptions) -> Listing:
    headings = Headings(options.column)
    table = read_table(content, options, headings)
    rows = read_rows(table, headings)
    locate(rows, [state_code(each) for each in options.state])
    wanted, kept = in_area(rows, options), _kept(rows, options)
    hospitals = _without_repeats([each for row in wanted if (each := _listed(row, kept))])
    remarks = [*_about_the_whole(table, headings), *(remark for row in wanted for remark in row.remarks)]
    if not hospitals:
        causes = [str(each) for each in remarks if each.outcome is Outcome.LEFT_OUT][:5] or ["It has only headings"]
        raise Invalid(f"The list holds no open emergency department. {'; '.join(causes)}.")
    hospitals.sort(key=lambda each: (name_key(each.hospital.name), each.hospital.model_dump_json()))
    lines = {row.line for row in wanted}
    return Listing(hospitals, len(rows), remarks, [row for row in rows if row.line not in lines], options)


def _kept(rows: list[Row], options: ListOptions) -> set[str]:
    for name in options.keep:
        if all(name_key(name) != name_key(row["name"]) for row in rows):
            raise Invalid.field("keep", f"{name} is not in the list.{suggestion(name, (row['name'] for row in rows))}")
    return set(map(name_key, options.keep))


def _about_the_whole(table: Table, headings: Headings) -> list[Remark]:
    fields, unread = headings.columns(table.header), list(unread_headings(table, headings))
    texts = [
        table.notice,
        unread and f"Columns not read: {listed([each[:40] for each in unread[:40]])}.",
        "emergency" not in fields and "No column says who has an emergency department, so check each hospital taken.",
        not fields.keys() & {"capabilities", *CAPABILITIES}
        and "No column gives capabilities, such as burn or surgery. Add them, since advice depends on them.",
    ]
    return [Remark(outcome=Outcome.CHECK, text=text) for text in texts if isinstance(text, str)]


def _listed(row: Row, kept: set[str]) -> Listed | None:
    trauma, reason = levels(row), row.flaw
    if not reason and name_key(row["name"]) not in kept:
        reason = why_not(row, has_trauma_level=any(trauma))
    may_keep = bool(reason) and not row.flaw
    if not reason:
        try:
            return Listed(row, hospital_of(row, trauma))
        except Invalid as fault:
            reason = str(fault).removesuffix(".")
    row.remarks.clear()
    row.remark(Outcome.LEFT_OUT, f"left out: {reason}", may_keep=may_keep)
    return None


def _without_repeats(hospitals: list[Listed]) -> list[Listed]:
    """Of several rows for one hospital, that with a trauma level and a position of its own stands."""
    by_name: defaultdict[tuple[str, str], list[Listed]] = defaultdict(list)
    for each in sorted(hospitals, key=lambda each: (each.hospital.trauma_level or 9, bool(each.row.placed_by))):
        namesakes = by_name[name_key(each.hospital.name), state_of(each.row)]
        if first := next((other for other in namesakes[-_MOST_COMPARED:] if _is_repeat(each, other)), None):
            _merge(each, into=first)
        else:
            namesakes.append(each)
    return [each for namesakes in by_name.values() for each in namesakes]


def _is_repeat(one: Listed, other: Listed) -> bool:
    km = None if one.row.placed_by or other.row.placed_by else km_apart(one.hospital, other.hospital)
    return may_share_a_town(one.hospital, other.hospital) if km is None else km <= SAME_CAMPUS_KM


def _merge(repeat: Listed, *, into: Listed) -> None:
    standing, other = into.hospital, repeat.hospital
    filled = {field: value for field, value in other if value and not getattr(standing, field)}
    filled["sectors"] = tuple(dict.fromkeys((*standing.sectors, *other.sectors)))
    filled["capabilities"] = tuple(sorted({*standing.capabilities, *other.capabilities}))
    if other.location and not repeat.row.placed_by and (into.row.placed_by or not standing.location):
        filled["location"], into.row.placed_by = other.location, ""
        into.row.remarks = [each for each in into.row.remarks if "placed" not in each.text]
    into.hospital = standing.model_copy(update=filled)
    repeat.row.remarks.clear()
    repeat.row.remark(Outcome.MERGED, f"merged with line {into.row.line}, which is the same hospital")
    if other.trauma_level not in {None, standing.trauma_level}:
        both = f"level {standing.trauma_level} here and level {other.trauma_level} on line {repeat.row.line}"
        into.row.remark(Outcome.CHECK, f"it is trauma {both}")
