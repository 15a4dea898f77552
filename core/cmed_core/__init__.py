"""What every service runs on: the log, the command loop, deadlines, settings, logs and metrics."""

from cmed_schemas.former_names import keep_working

keep_working(__name__)
