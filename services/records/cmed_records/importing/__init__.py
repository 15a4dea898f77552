"""From somebody's list of hospitals to a region."""
