"""The access log, and how long names are kept."""
