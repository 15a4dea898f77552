"""The Massachusetts plan's levels 1 to 5, by the number of potential victims."""

from bisect import bisect_left

LARGEST_AT_EACH_LEVEL = (10, 30, 50, 200)


def level(patients: int | None) -> int | None:
    return bisect_left(LARGEST_AT_EACH_LEVEL, patients) + 1 if patients else None
