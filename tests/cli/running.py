"""A subcommand that keeps running while a test reads what it prints."""

import signal
import subprocess
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from tests.support.center import CMED, environment
from tests.support.waiting import PATIENCE, until


@dataclass
class Running:
    process: subprocess.Popen
    log: Path

    @property
    def output(self):
        return self.log.read_text()

    def wait_for(self, words):
        until(lambda: self.process.poll() is not None or words in self.output, what=words)
        assert words in self.output

    def status(self):
        return self.process.wait(PATIENCE)

    def interrupt(self):
        self.process.send_signal(signal.SIGINT)
        return self.status()


@contextmanager
def running(folder, *arguments, **settings):
    """Keyword arguments are environment variables."""
    log = folder / "output.txt"
    with log.open("w") as output:
        streams = {"stdin": subprocess.DEVNULL, "stdout": output, "stderr": output}
        with subprocess.Popen([*CMED, *map(str, arguments)], env=environment(**settings), **streams) as process:
            try:
                yield Running(process, log)
            finally:
                process.terminate()


def complaint(result):
    """What a command said of a user's mistake."""
    assert (result.returncode, result.stdout) == (1, ""), result.stderr
    assert "Traceback" not in result.stderr
    return result.stderr
