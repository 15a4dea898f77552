"""Reads the settings, and says which one is wrong."""

from pydantic import ValidationError

from cmed import bundled
from cmed.mistakes import Mistake
from cmed_core.settings import Settings
from cmed_schemas.region import Region
from cmed_schemas.words import listed


def settings(**flags: object) -> Settings:
    """Flags that were given come before the environment."""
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
