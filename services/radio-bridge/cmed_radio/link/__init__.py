"""The link to a gateway. It runs in a process of its own, so that a busy center cannot make its audio choppy."""
