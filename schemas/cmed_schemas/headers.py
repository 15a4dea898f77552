"""The HTTP headers that are cmed's own."""

CSRF_HEADER = "Cmed-Console"
STALE_HEADER = "Cmed-Stale-Since"
VERSION_HEADER = "Cmed-Version"
