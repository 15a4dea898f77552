"""Processes for work that takes the processor for long."""
