"""The running region."""
