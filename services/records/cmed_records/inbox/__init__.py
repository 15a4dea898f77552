"""Alerts from other systems."""
