"""A server's log file."""

import os
from contextlib import suppress
from pathlib import Path
from typing import BinaryIO

from cmed.embedded import private

LIMIT = 4 * 1024 * 1024


class Output:
    """The server writes here itself: a pipe would stall it whenever the center was busy."""

    def __init__(self, path: Path) -> None:
        self.path = path

    def open(self) -> BinaryIO:
        self.trim()
        return open(self.path, "ab", opener=private.opener)

    def trim(self) -> None:
        """Past the limit, move the newest part to a second file and begin again."""
        # A log that is gone or cannot be copied is no reason to stop a server.
        with suppress(OSError):
            if self.path.stat().st_size > LIMIT:
                newest = self._last(LIMIT)
                os.truncate(self.path, 0)
                with open(f"{self.path}.1", "wb", opener=private.opener) as older:
                    older.write(newest)

    def last_words(self) -> str:
        try:
            lines = self._last(2000).decode(errors="replace").splitlines()[-6:]
        except OSError:
            return ""
        return "".join([f"\nThe end of {self.path}:", *(f"\n  {line}" for line in lines)]) if lines else ""

    def _last(self, count: int) -> bytes:
        with self.path.open("rb") as file:
            file.seek(max(0, file.seek(0, os.SEEK_END) - count))
            return file.read(count)
