"""Where output goes."""

import io
import os

from rich.console import Console

UNWRAPPED = 1000
"""The width of a pipe, so that a row stays on one line for grep."""


def screen(*, stderr: bool = False) -> Console:
    """What people have typed is shown as it is, and never read as markup or as an emoji's name."""
    console = Console(stderr=stderr, markup=False, emoji=False, highlight=False)
    if isinstance(console.file, io.TextIOWrapper):
        console.file.reconfigure(errors="replace")  # a place's name may not fit the terminal's encoding
    if not console.is_terminal and "COLUMNS" not in os.environ:
        console.width = UNWRAPPED
    return console
