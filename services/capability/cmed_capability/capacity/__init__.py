"""What each hospital can take, and whether it is open."""
