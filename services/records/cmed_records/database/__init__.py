"""The copy of the log in PostgreSQL."""
