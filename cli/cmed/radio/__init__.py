"""Trying a radio gateway, and showing the net on a simulated one."""
