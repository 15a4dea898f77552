"""Working an incident from a terminal: typed fields in, tables and a live board out."""
