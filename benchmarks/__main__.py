"""Runs every benchmark in turn, or those named: `python -m benchmarks [NAME...]`. All of them take over an hour."""

import subprocess
import sys
from pathlib import Path


def main() -> int:
    runnable = (path for path in Path(__file__).parent.glob("[a-z]*.py") if '"__main__"' in path.read_text())
    # `bare` is the others' baseline, and `endurance` is the long one.
    known = sorted(
        (path.stem for path in runnable if path.stem != "bare"), key=lambda name: (name == "endurance", name)
    )
    if unknown := set(sys.argv[1:]) - set(known):
        sys.exit(f"There is no benchmark {', '.join(unknown)}. There are: {', '.join(known)}.")
    failed = []
    for name in sys.argv[1:] or known:
        print(f"\n== {name}", flush=True)
        if subprocess.run([sys.executable, "-m", f"benchmarks.{name}"], check=False).returncode:
            failed.append(name)
    print(f"\nFailed, or missed a goal: {', '.join(failed)}." if failed else "")
    return bool(failed)


sys.exit(main())
