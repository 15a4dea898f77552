"""The link to a gateway. It runs in a process of its own, so that a busy centre cannot make its audio choppy."""
