"""The files that `cmed link` and `cmed cluster init` write."""

import pytest

from tests.cli.running import complaint
from tests.support.center import run_cmed

INVITE = ["link", "invite", "southeast-ma", "--region", "boston", "--at", "127.0.0.1:7422"]
INTEGRATORS = ["link", "integrators", "--region", "boston"]


@pytest.fixture(params=["invite", "accept", "integrators"])
def linking(request, tmp_path):
    if request.param != "accept":
        return INVITE if request.param == "invite" else INTEGRATORS
    invitation = tmp_path / "invitation.json"
    invitation.write_text(run_cmed(*INVITE, "--data", tmp_path / "boston").stdout)
    return ["link", "accept", invitation]


def test_a_data_folder_that_is_linked_before_its_first_start_is_private(linking, tmp_path):
    assert run_cmed(*linking, "--data", tmp_path / "data").returncode == 0

    assert (tmp_path / "data").stat().st_mode & 0o077 == 0


def test_a_data_folder_that_cannot_be_written_is_named_with_the_remedy(linking, tmp_path):
    (tmp_path / "file").touch()

    assert "--data" in complaint(run_cmed(*linking, "--data", tmp_path / "file" / "data"))


def test_a_folder_that_cannot_take_a_clusters_files_is_named_with_the_remedy(tmp_path):
    (tmp_path / "file").touch()
    centers = ["a=127.0.0.1", "b=127.0.0.2", "c=127.0.0.3"]

    assert "--output" in complaint(
        run_cmed("cluster", "init", "--region", "boston", "--output", tmp_path / "file", *centers)
    )
