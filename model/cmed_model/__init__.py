"""Pure folds of events into the state that several services read. It decides nothing."""

from cmed_schemas.former_names import keep_working

keep_working(__name__)
