"""What every service runs on: the log, the command loop, deadlines, settings, logs and metrics."""
