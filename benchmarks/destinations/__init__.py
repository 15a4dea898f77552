"""A simulator that judges the destination advice. A planning model, not clinical evidence."""
