"""Declares, updates and closes incidents, and knows who must be told."""
