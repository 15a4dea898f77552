"""Streams to screens: the log's events, and the changes in views."""
