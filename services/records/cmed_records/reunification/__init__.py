"""Finding a patient across incidents."""
