"""Trailers, task forces, staging, and the scene's organization."""
