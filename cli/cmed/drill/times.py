"""Time in a drill: seconds from its start, written as minutes and seconds."""

import re
from typing import Annotated, Any

from pydantic import BeforeValidator

_TIME = re.compile(r"(?:([0-9]{1,2}):)?([0-9]{1,3}):([0-5][0-9])")


def read_time(written: Any) -> int:
    # A bare number could as well be minutes as seconds.
    if not (found := _TIME.fullmatch(str(written).strip())):
        raise ValueError("should be minutes and seconds, such as 2:30, or hours too, such as 1:05:00")
    hours, minutes, seconds = (int(part or 0) for part in found.groups())
    return hours * 3600 + minutes * 60 + seconds


def written_time(seconds: float) -> str:
    return "{}:{:02}".format(*divmod(round(seconds), 60))


DrillTime = Annotated[float, BeforeValidator(read_time)]
