"""What a figure was measured on."""

import os
import platform
import re
from pathlib import Path

import psutil

_AT_THE_START = psutil.cpu_times()


def described() -> str:
    facts = Path("/proc/cpuinfo")
    named = re.search(r"model name\s*: (.*)", facts.read_text()) if facts.exists() else None
    return (
        f"{named[1] if named else platform.machine()}, {os.cpu_count()} cores, "
        f"{psutil.virtual_memory().total / 2**30:.0f} GiB, {platform.system()}, Python {platform.python_version()}. "
        f"Load average over the last minute: {os.getloadavg()[0]:.1f}. Stolen by the host: {_stolen():.0%}."
    )


def _stolen() -> float:
    """Of the time that this virtual machine wanted to run."""
    spent = {name: now - getattr(_AT_THE_START, name) for name, now in psutil.cpu_times()._asdict().items()}
    wanted = sum(spent.values()) - spent["idle"]
    return float(spent.get("steal", 0) / wanted) if wanted else 0
