"""Turns events into radio traffic."""
