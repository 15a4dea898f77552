"""What every process measures. Each label takes its values from a catalog, so their number is bounded."""

from collections.abc import Callable

from prometheus_client import Counter, Gauge, Histogram

SECONDS = (0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10)

REQUESTS = Histogram(
    "cmed_service_request_seconds", "Time that a service took over a request.", ["service", "request"], buckets=SECONDS
)
FAILURES = Counter("cmed_service_failures_total", "Requests that met a fault in a service.", ["service"])
EVENTS = Counter("cmed_events_appended_total", "Events that this process appended.", ["type", "mode"])
CONFLICTS = Counter("cmed_append_conflicts_total", "Appends that lost a race and were decided again.")
SET_ASIDE = Counter("cmed_events_set_aside_total", "Events that this process could not read.")
RESTARTS = Counter("cmed_task_restarts_total", "Background tasks that failed and were started again.", ["task"])
POSITION = Gauge("cmed_log_position", "The last sequence of the log that this process has folded.")
LAG = Gauge("cmed_fold_lag_events", "Events that a fold has yet to apply.", ["fold"])
STALE = Gauge("cmed_log_stale_seconds", "How long the log has been out of reach, or 0.")
KEYS = Gauge("cmed_keys_in_memory", "Keys of the log that this process holds.")
TASKS = Gauge("cmed_tasks", "Tasks that this process is running.")
COPIES = Gauge("cmed_log_copies", "Copies of the log that are wanted, and that are in step.", ["state"])
NEIGHBOR_AGE = Gauge("cmed_neighbour_age_seconds", "How long a neighbor's link has been silent.", ["neighbour"])

before_scrape: dict[str, Callable[[], None]] = {}
"""By owner, what sets the gauges that are derived from state."""
