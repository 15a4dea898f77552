"""Three real centers on loopback, made by `cmed cluster init`, with a wire that can be cut between each pair."""

import json
import signal
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, suppress

import psutil

from tests.support.api import Caller
from tests.support.center import RIVERTON, Center, run_cmed, spare_port
from tests.support.waiting import until
from tests.support.wire import Wire

NAMES = ["north", "east", "west"]
NO_DATABASE = "postgresql://127.0.0.1:{port}/none"


class Cluster:
    def __init__(self, folder, region=RIVERTON):
        ports = {name: spare_port() for name in NAMES}
        made = run_cmed(
            "cluster", "init", "--region", region, "--output", folder, *(f"{n}=127.0.0.1:{p}" for n, p in ports.items())
        )
        assert made.returncode == 0, made.stderr
        self.wires = {(a, b): Wire(ports[b]) for a in NAMES for b in NAMES if a != b}
        self.centers = {}
        self.token = None
        for name in NAMES:
            # Incidents need no database, and three fewer servers leave a small machine some room.
            center = Center(folder / f"{name}-output", region, CMED_DATABASE_URL=NO_DATABASE.format(port=spare_port()))
            center.data = folder / name
            file = center.data / "network" / "cluster" / "cluster.json"
            through_wires = {
                "peers": {b: wire.address for (a, b), wire in self.wires.items() if a == name},
                "advertise": f"127.0.0.1:{spare_port()}",  # or the servers would find a way round the wires
            }
            file.write_text(json.dumps(json.loads(file.read_text()) | through_wires))
            self.centers[name] = center
        self._running = ExitStack()

    def __enter__(self):
        with ExitStack() as undo:
            for wire in self.wires.values():
                undo.callback(wire.close)
            for name, center in self.centers.items():
                undo.callback(center.stop)
                undo.callback(self.thaw, name)
                center.start(wait=False)
            for center in self.centers.values():
                until(center.is_ready)
            self._running = undo.pop_all()
        return self

    def __exit__(self, *_):
        self._running.close()

    def desks(self):
        self.token = self.token or self.centers[NAMES[0]].token()
        return {name: Caller(center.url, self.token) for name, center in self.centers.items()}

    def _signal(self, name, number):
        process = self.centers[name].process
        if process and process.poll() is None:
            center = psutil.Process(process.pid)
            for each in (center, *center.children(recursive=True)):
                with suppress(psutil.NoSuchProcess):
                    each.send_signal(number)

    def kill(self, name):
        self._signal(name, signal.SIGKILL)
        self.centers[name].process.wait()

    def revive(self, name):
        self.centers[name].start()

    def freeze(self, name):
        self._signal(name, signal.SIGSTOP)

    def thaw(self, name):
        self._signal(name, signal.SIGCONT)

    def cut(self, name):
        for pair, wire in self.wires.items():
            if name in pair:
                wire.cut()

    def mend(self, name):
        for pair, wire in self.wires.items():
            if name in pair:
                wire.mend()

    def in_step(self):
        """Whether every center says that all three copies are."""
        with suppress(OSError):
            with ThreadPoolExecutor() as pool:
                checks = pool.map(lambda desk: desk.call("GET", "/api/v1/status"), self.desks().values())
            return all(each.status == 200 and b"All 3 are in step" in each.body for each in checks)
        return False
