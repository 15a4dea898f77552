"""Trailers and task forces."""
