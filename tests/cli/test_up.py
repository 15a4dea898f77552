"""The mistakes that keep `cmed up` from starting."""

import shutil

from tests.cli.running import complaint
from tests.support.center import RIVERTON, run_cmed


def test_a_port_in_use_is_named_with_the_remedy(center, tmp_path):
    said = complaint(run_cmed("up", "--region", "boston", "--data", tmp_path, "--port", center.port))

    assert f"port {center.port}" in said
    assert "--port" in said


def test_an_unknown_region_is_met_with_the_nearest_and_makes_no_folder(tmp_path):
    said = complaint(run_cmed("up", "--region", "bostn", "--data", tmp_path / "data", "--port", 0))

    assert "Did you mean boston?" in said
    assert not (tmp_path / "data").exists()


def test_the_folder_of_another_region_is_refused(center, tmp_path):
    shutil.copy(center.data / "centre.json", tmp_path)

    said = complaint(run_cmed("up", "--region", "boston", "--data", tmp_path, "--port", 0))

    assert "holds the region riverton, not boston" in said


def test_a_folder_in_use_is_refused_and_its_center_goes_on(center):
    assert "already running" in complaint(center.cmed("up", "--region", RIVERTON, "--port", 0))
    assert center.is_ready()
