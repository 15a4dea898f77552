"""Working a channel: the part of the bridge that waits, speaks and listens."""
