"""Where the servers' wheels put their programs."""

from importlib import metadata
from pathlib import Path

from cmed.embedded.errors import CannotStart


def find(wheel: str, name: str) -> Path:
    """Look in the installer's own list of files, which needs no PATH and imports none of the wheel's code."""
    try:
        files = metadata.files(wheel) or []
    except metadata.PackageNotFoundError:
        files = []
    for file in files:
        if file.name == name and (path := Path(file.locate()).resolve()).is_file():
            return path
    raise CannotStart(f"The program {name} is missing. Install it with: pip install --force-reinstall {wheel}")
