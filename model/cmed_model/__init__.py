"""Pure folds of events into the state that several services read. It decides nothing."""
