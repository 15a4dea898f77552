"""The files that can be had of an incident. Every module here is imported, so `@export` is all that one needs."""
