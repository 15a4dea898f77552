"""Drills: the file that a training officer writes, and the player that acts it out through the public API."""
