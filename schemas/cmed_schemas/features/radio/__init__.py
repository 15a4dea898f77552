"""The radio net: what is said, what is heard, and its channels."""
