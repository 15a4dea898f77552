"""Telling people and programs: who is told of what, in which words, and the sending."""
