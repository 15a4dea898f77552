"""An incident's entries: reading, finding and voiding them."""
