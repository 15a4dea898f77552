"""What goes on the air next, and what an answer means. All of it follows from the log, with no I/O and no clock."""
