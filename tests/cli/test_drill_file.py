import pytest

from cmed import bundled
from cmed.drill.script import Drill
from cmed_schemas.documents import read_document
from cmed_schemas.problems import Invalid

FILE = """\
format: 1
title: Two cars
actors: {desk: dispatcher, crew: scene}
hospitals: [GEN, NO]
steps:
  - at: 0:30
    by: desk
    send: declare-incident
    fields:
      type: trauma
      location: {text: Main Street}
  - at: 1:05:00
    send: report-capacity
    each:
      GEN: {counts: {red: 2}}
      NO: {counts: {red: 1}}
  - by: crew
    evacuate:
      - {unit: Medic 1, red: 1, needs: [burn], remember: first}
  - by: $first.hospital
    send: close-hospital
    fields: {reason: Fire, until: $now+5:00}
  - expect: roll-call
    where: {hospital: GEN}
    shows: {state: acknowledged}
  - wait: arrivals
  - totals: hospitals
"""


def test_times_are_minutes_and_seconds():
    assert [step.at for step in read_document(Drill, FILE).steps[:2]] == [30, 3900]


@pytest.mark.parametrize("name", bundled.names("drills"))
def test_a_bundled_drill_reads(name):
    assert bundled.load(Drill, "drills", name).region in bundled.names("regions")


@pytest.mark.parametrize(
    ("typed", "instead", "line", "words"),
    [
        ("format: 1", "format: 2", 1, "should be 1"),
        ("title: Two cars", "title: Two cars\nmode: actual", 3, "'drill' or 'test'"),
        ("crew: scene", "crew: hospital", 3, "under hospitals"),
        ("at: 0:30", "at: 30", 6, "minutes and seconds"),
        ("by: desk", "by: dsek", 7, "Did you mean desk?"),
        ("send: declare-incident", "sned: declare-incident", 8, "Did you mean send?"),
        ("declare-incident", "declare-incidnet", 8, "Did you mean declare-incident?"),
        ("declare-incident", "apply-region", 8, "would change the real region"),
        ("declare-incident", "update-incident", 6, "before any incident is declared"),
        ("    fields:\n", "    feilds:\n", 9, "Did you mean fields?"),
        ("type: trauma", "type: truama", 10, "'trauma'"),
        ("type: trauma", "mode: actual", 10, "top of the file"),
        ("{text: Main Street}", "{text: Main Street, lta: 4}", 11, "Did you mean lat?"),
        ("at: 1:05:00", "at: 0:10", 12, "before 0:30"),
        ("NO: {counts: {red: 1}}", "NO: {counts: {red: many}}", 16, "whole number"),
        ("NO: {counts", "NOR: {counts", 16, "Did you mean NO?"),
        ("by: crew", "by: GEN", 17, "is for the role dispatcher or scene"),
        ("red: 1, needs", "needs", 19, "at least 1"),
        ("unit: Medic 1,", "unit: Medic 1, hospital: GNE,", 19, "not among the hospitals"),
        ("$first.hospital", "$frist.hospital", 20, "Did you mean first?"),
        ("$first.hospital", "$first.hosptial", 20, "Did you mean hospital?"),
        ("reason: Fire", "reason: Fire, incident: real-one", 22, "refer to a declaration"),
        ("$now+5:00", "$now+5", 22, "minutes and seconds"),
        ("expect: roll-call", "expect: revoke", 23, "is not a view"),
        ("    where: {hospital: GEN}\n    shows: {state: acknowledged}\n", "", 23, "needs shows, where or count"),
        ("{hospital: GEN}", "{hospital: GNE}", 24, "not among the hospitals"),
        ("{state: acknowledged}", "{stat: acknowledged}", 25, "Did you mean state?"),
        ("{state: acknowledged}", "{state: not answered}", 25, "phone or acknowledged"),
        ("  - wait: arrivals", "    wait: arrivals", 26, "a step of its own"),
        ("totals: hospitals", "totals: desk", 27, "is required"),
    ],
)
def test_a_mistake_is_named_with_its_line_before_anything_is_played(typed, instead, line, words):
    with pytest.raises(Invalid) as raised:
        read_document(Drill, FILE.replace(typed, instead))

    (fault,) = raised.value.problem.faults
    assert words in fault.message
    assert fault.line == line
