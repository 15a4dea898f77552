"""The error that the command shows without a traceback."""


class Mistake(Exception):
    """Something that the user can put right. The message names the cause and the remedy."""
