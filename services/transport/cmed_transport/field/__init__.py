"""Patients before they leave the scene."""
