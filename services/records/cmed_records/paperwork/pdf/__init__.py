"""Laying forms out as PDF."""
