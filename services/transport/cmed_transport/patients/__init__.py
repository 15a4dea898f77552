"""Each patient's record."""
