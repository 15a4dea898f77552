import os
import stat
import subprocess
import sys

import pytest

from cmed.embedded.errors import CannotStart
from cmed.embedded.folder import claim


def mode(path):
    return stat.S_IMODE(path.stat().st_mode)


def test_a_new_folder_is_private(tmp_path):
    with claim(tmp_path / "county" / "data"):
        assert mode(tmp_path / "county" / "data") == 0o700


def test_an_empty_folder_is_made_private(tmp_path):
    tmp_path.chmod(0o755)

    with claim(tmp_path):
        assert mode(tmp_path) == 0o700


def test_a_folder_with_other_things_in_it_keeps_its_permissions(tmp_path):
    (tmp_path / "roster.txt").touch()
    tmp_path.chmod(0o755)

    with claim(tmp_path):
        assert mode(tmp_path) == 0o755


def test_a_second_center_is_told_which_process_has_the_folder(tmp_path):
    with claim(tmp_path), pytest.raises(CannotStart, match=rf"process {os.getpid()}\).*--data"), claim(tmp_path):
        pass


def test_a_file_in_place_of_the_folder_is_explained(tmp_path):
    (tmp_path / "data").touch()

    with pytest.raises(CannotStart, match=r"Cannot use .*data.*--data"), claim(tmp_path / "data"):
        pass


def test_an_error_of_the_center_passes_through_and_frees_the_folder(tmp_path):
    with pytest.raises(ConnectionError), claim(tmp_path):
        raise ConnectionError

    with claim(tmp_path):
        pass


@pytest.mark.parametrize("spawn", ["os.system('cat <&3 &')", "os.fork() or os.read(3, 1)"])
def test_a_child_that_outlives_the_center_does_not_keep_the_folder(tmp_path, spawn):
    script = f"""
import os, pathlib, sys
from cmed.embedded.folder import claim
os.dup2(0, 3)
with claim(pathlib.Path(sys.argv[1])):
    {spawn}
    os._exit(0)
"""
    with subprocess.Popen([sys.executable, "-c", script, tmp_path], stdin=subprocess.PIPE) as center:
        assert center.wait() == 0
        with claim(tmp_path):
            pass
