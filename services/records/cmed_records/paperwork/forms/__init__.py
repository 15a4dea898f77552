"""What each form holds."""
