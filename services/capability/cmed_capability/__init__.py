"""What each hospital can take, and where a load should go."""
