"""Trips, walk-ins, and whether the counts agree."""
