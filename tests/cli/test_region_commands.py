"""`cmed region`, and the region that `cmed up` is given."""

import json

from tests.cli.running import complaint
from tests.support.center import RIVERTON, run_cmed

WARNING = "the running region differs"


def test_an_example_is_a_file_that_passes_the_check(tmp_path):
    file = tmp_path / "county.yaml"
    file.write_text(run_cmed("region", "example", "cincinnati").stdout)

    checked = run_cmed("region", "check", file, "--json")

    assert (checked.returncode, json.loads(checked.stdout)["id"]) == (0, "cincinnati")


def test_the_check_names_each_fault_with_its_file_and_line(tmp_path):
    file = tmp_path / "county.yaml"
    file.write_text("id: county\nname: County\ntimezone: Mars/Olympus\nhospitals:\n  - {id: A, name: A, phnoe: 1}\n")

    zone, typo = complaint(run_cmed("region", "check", file)).splitlines()

    assert zone.startswith(f"{file}: line 3: timezone")
    assert typo.startswith(f"{file}: line 5: ")
    assert typo.endswith("Did you mean phone?")


def test_an_applied_region_stands_over_the_one_given_at_the_next_start(own_center, tmp_path):
    file = tmp_path / "larger.yaml"
    file.write_text(RIVERTON.read_text() + "  - {id: NO, name: North Hospital}\n")
    assert WARNING not in own_center.output

    assert "North Hospital" in own_center.cmed("region", "apply", file).stdout
    own_center.stop()
    own_center.start()

    assert WARNING in own_center.output
    assert own_center.cmed("region", "apply", file).stdout == "Nothing changed.\n"


def test_another_regions_file_is_not_applied(center):
    assert "runs the region riverton" in complaint(center.cmed("region", "apply", "boston"))
