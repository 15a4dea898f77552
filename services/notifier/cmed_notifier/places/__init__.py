"""Turning what a dispatcher types into a point on the map."""
