"""Calling the roll, and chasing the hospitals' counts."""
