"""Trips, patients, walk-ins and reconciliation."""
