"""Trips and walk-ins."""
