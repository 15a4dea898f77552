"""The board for a pipe or a log file: one line for each thing that is new."""

from datetime import UTC, datetime, tzinfo

from rich.console import Console

from cmed.terminal.cells import moment
from cmed.terminal.following import Picture


class Ticker:
    def __init__(self, console: Console, zone: tzinfo) -> None:
        self._console = console
        self._zone = zone
        self._printed: set[tuple[str, str]] = set()
        self._standing: set[str] = set()

    def print_what_is_new(self, picture: Picture) -> None:
        entries = picture.timeline.items if picture.timeline else ()
        lines = [(each.time, "log", each.id, each.text) for each in entries]
        lines += [(each.time, "radio", each.id, each.text) for each in picture.radio.items]
        new = sorted((line for line in lines if line[1:3] not in self._printed), key=lambda line: line[0])
        self._printed.update(line[1:3] for line in new)
        now = datetime.now(UTC)
        new += [
            (now, each.urgency.upper(), each.id, each.text)
            for each in picture.attention
            if each.id not in self._standing
        ]
        self._standing = {each.id for each in picture.attention}
        for time, kind, _, text in new:
            self._console.out(f"{moment(time, self._zone)} {picture.incident.mode:6} {kind:5} {text}")
