"""What a figure was measured on."""

import os
import platform
import re
from pathlib import Path

import psutil


def described() -> str:
    facts = Path("/proc/cpuinfo")
    named = re.search(r"model name\s*: (.*)", facts.read_text()) if facts.exists() else None
    return (
        f"{named[1] if named else platform.machine()}, {os.cpu_count()} cores, "
        f"{psutil.virtual_memory().total / 2**30:.0f} GiB, {platform.system()}, Python {platform.python_version()}. "
        f"Load average over the last minute: {os.getloadavg()[0]:.1f}."
    )
