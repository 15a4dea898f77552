"""`cmed demo`."""

import re
import socket

from cmed.terminal import scratch
from tests.support.api import Caller
from tests.support.centre import run_cmed, spare_port


def test_with_no_terminal_it_prints_links_and_lines_and_leaves_nothing_behind(tmp_path):
    port = spare_port()

    demo = run_cmed("demo", "--speed", 1000, "--port", port, TMPDIR=str(tmp_path), CMED_REPLICAS="not read")

    assert demo.returncode == 0, demo.stdout + demo.stderr
    roles = re.findall(rf"^(\w+) +http://127.0.0.1:{port}/#token=\S+$", demo.stdout, re.MULTILINE)
    assert roles == ["dispatcher", "MGH", "scene", "wall", "admin"]
    assert "radio This is a drill." in demo.stdout
    assert demo.stdout.splitlines()[-1].startswith("Passed: Bus crash")
    assert "\x1b" not in demo.stdout
    assert list(tmp_path.iterdir()) == []
    with socket.socket() as probe:
        assert probe.connect_ex(("127.0.0.1", port)) != 0


async def test_a_centre_on_the_usual_port_is_not_taken_for_the_demonstrations_own(centre, monkeypatch):
    monkeypatch.setattr(scratch, "USUAL_PORT", centre.port)

    async with scratch.scratch_centre("boston", None) as own:
        wall = Caller(own.urls[0], await own.lend("wall", "observer"))

        assert wall.get("/region")["region"]["id"] == "boston"
