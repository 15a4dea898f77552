"""Finding patients for their families, and the keeping and purging of who they are."""
