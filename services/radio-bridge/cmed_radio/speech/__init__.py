"""Speaking and recognizing. Each engine runs in a process of its own: the voices are GPL, and any of them may crash."""
