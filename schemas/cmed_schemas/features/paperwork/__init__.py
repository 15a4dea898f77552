"""Blank forms, and the evaluations of an incident."""
