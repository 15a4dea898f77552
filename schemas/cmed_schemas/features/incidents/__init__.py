"""Declaring, updating, closing and correcting an incident."""
