"""Finding and running the outside programs that check a deployment."""

import os
import shutil
import subprocess
import sysconfig
from contextlib import contextmanager, suppress

import pytest

from tests.deploy.compose import ROOT
from tests.support.api import Caller
from tests.support.center import environment, spare_port
from tests.support.waiting import until


def find(name):
    if found := shutil.which(name, path=os.pathsep.join([sysconfig.get_path("scripts"), os.environ["PATH"]])):
        return found
    stop = pytest.fail if os.environ.get("CI") == "true" else pytest.skip
    return stop(f"{name} is not installed")


def run(name, *arguments):
    return subprocess.run([find(name), *map(str, arguments)], cwd=ROOT, capture_output=True, text=True, check=False)


def complaints(name, *arguments):
    """What the program said if it failed, or else nothing."""
    done = run(name, *arguments)
    return f"exit {done.returncode}: {done.stdout}{done.stderr}" if done.returncode else ""


class Server:
    """A process that answers HTTP on a port of loopback."""

    def __init__(self, process, port, output):
        self.process, self.output = process, output
        self.url = f"http://127.0.0.1:{port}"

    def answers(self, path):
        assert self.process.poll() is None, self.output.read_text()
        with suppress(OSError):
            return Caller(self.url).call("GET", path).status == 200
        return False

    def wait_for(self, path, seconds=180):
        until(lambda: self.answers(path), f"{path} of the server that logs to {self.output}", seconds)


@contextmanager
def serving(command, port, output, settings):
    with output.open("w") as log:
        process = subprocess.Popen(command, env=environment(**settings), cwd=output.parent, stdout=log, stderr=log)
    try:
        yield Server(process, port, output)
    finally:
        process.kill()
        process.wait()


@contextmanager
def nats(arguments, settings, folder, port, configuration=ROOT / "deploy/nats"):
    """The real server with a container's arguments, its mounts and ports moved to this machine's."""
    monitor = spare_port()
    moved = {"/data": str(folder / "log"), "8222": str(monitor)}
    arguments = [moved.get(each, each.replace("/etc/nats", str(configuration))) for each in arguments]
    command = [find("nats-server"), *arguments, "--addr", "127.0.0.1", "--port", str(port)]
    with serving(command, monitor, folder / "nats.log", settings) as server:
        yield server
