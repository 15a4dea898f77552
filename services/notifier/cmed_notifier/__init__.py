"""Declares, updates and closes incidents, and knows who must be told."""

from cmed_schemas.former_names import keep_working

keep_working(__name__)
