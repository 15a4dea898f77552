"""Air ambulances."""
