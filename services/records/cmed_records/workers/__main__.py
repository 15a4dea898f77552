"""The program that `workers` starts: it runs each function sent to it, and sends back what came of it."""

import os
import pickle
import signal
import sys
import traceback
from contextlib import suppress

from cmed_records.workers.pool import LENGTH, WorkFailed
from cmed_schemas.problems import Declined

NICENESS = 5  # it gives way to the center, yet is not starved on a busy machine


def _outcome(job: bytes) -> bytes:
    try:
        work, args, kwargs = pickle.loads(job)  # noqa: S301
        return pickle.dumps(work(*args, **kwargs))
    except Declined as declined:
        return pickle.dumps(declined.problem)
    except Exception as error:  # noqa: BLE001
        # The error's own words are left out, since they may quote a name and will be logged.
        return pickle.dumps(
            WorkFailed("".join([f"{type(error).__name__}\n", *traceback.format_tb(error.__traceback__)]))
        )


def main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the center, which then ends this
    os.nice(NICENESS)
    jobs, answers = sys.stdin.buffer, os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # what a library prints must not fall among the answers
    with suppress(BrokenPipeError), answers:
        while length := jobs.read(LENGTH.size):
            answer = _outcome(jobs.read(*LENGTH.unpack(length)))
            answers.writelines([LENGTH.pack(len(answer)), answer])
            answers.flush()


if __name__ == "__main__":
    main()
