"""Accounts, sessions, tokens and links."""
