"""One turn on the air."""

from dataclasses import dataclass

from cmed_schemas.features.radio.script import Purpose
from cmed_schemas.speaking import Priority


@dataclass(frozen=True)
class Transmission:
    incident: str
    purpose: Purpose
    priority: Priority
    text: str
    lines: tuple[str, ...] = ()
    called: tuple[str, ...] = ()
    """Those whose answer is listened for."""
    roll: tuple[str, ...] = ()
    paged: tuple[str, ...] = ()
    """Those whose own tones come first."""

    @property
    def has_alert_tone(self) -> bool:
        return self.priority is Priority.ALERT or self.purpose is Purpose.REPEAT
