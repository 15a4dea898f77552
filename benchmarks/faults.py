"""Writers on three centers under kills, freezes and partitions: `python -m benchmarks.faults [SEED] [ROUNDS]`."""

import statistics
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from tests.support.cluster import Cluster
from tests.support.faults import Run, faults_in, histories, run_faults


def report(run: Run) -> None:
    waits = run.waits()
    print(f"{len(run.acknowledged)} commands were acknowledged through {len(run.outages)} faults.")
    print(f"baseline, the median wait: {statistics.median(waits) * 1000:.0f} ms")
    for kind in ("kill", "freeze", "cut"):
        longest = [
            max(
                each.ended - each.began
                for each in run.acknowledged
                if each.center != name and began < each.ended < ended
            )
            for fault, name, began, ended in run.outages
            if fault == kind
        ]
        print(f"{kind}: the longest wait at the other centers was", ", ".join(f"{each:.1f}" for each in longest), "s")


def main(seed: int = 1, rounds: int = 6) -> int:
    with TemporaryDirectory() as folder, Cluster(Path(folder)) as cluster:
        run = run_faults(cluster, seed, rounds)
        cluster.desks()["north"].send("close-incident", incident=run.incident, reason="The run is over")
        faults = list(faults_in(run.acknowledged, histories(cluster, run.incident)))
    report(run)
    print("\n".join(faults) or "Every acknowledged command is there once, and all three boards agree.")
    return bool(faults)


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
