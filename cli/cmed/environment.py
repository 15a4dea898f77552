"""Reads the settings, and says which one is wrong."""

import os

from pydantic import ValidationError

from cmed import bundled
from cmed.mistakes import Mistake
from cmed_core.settings import FORMER_NAMES, Settings
from cmed_schemas.features.region.file import Region
from cmed_schemas.words import listed, suggestion

_OF_THE_COMMANDS = ("CMED_DATA", "CMED_TOKEN", "CMED_URL")


def settings(**flags: object) -> Settings:
    """Flags that were given come before the environment."""
    known = [*(f"CMED_{name.upper()}" for name in Settings.model_fields), *_OF_THE_COMMANDS]
    given = {name for name in map(str.upper, os.environ) if name.startswith("CMED_")}
    if unknown := sorted(given - {*known, *FORMER_NAMES}):
        raise Mistake(
            "\n".join(f"{name} is not a setting.{suggestion(name, known) or ' Unset it.'}" for name in unknown)
        )
    try:
        return Settings(**{name: value for name, value in flags.items() if value is not None})  # type: ignore[arg-type]
    except ValidationError as error:
        faults = (f"CMED_{str(each['loc'][0]).upper()}: {each['msg']}." for each in error.errors())
        raise Mistake("\n".join(faults)) from None


def region(given: Settings) -> Region:
    if not given.region:
        known = listed(bundled.names("regions"), "or")
        raise Mistake(f"Name the region with --region or CMED_REGION: a file, or {known}.")
    return bundled.load(Region, "regions", given.region)
