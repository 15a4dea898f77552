"""An incident as files."""
