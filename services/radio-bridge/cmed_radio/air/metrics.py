"""What the radio measures. A channel's id is the only label that comes from the region file."""

from prometheus_client import Counter, Gauge

TRANSMISSIONS = Counter("cmed_radio_transmissions_total", "Attempts to transmit.", ["channel", "outcome"])
DROPPED = Counter("cmed_radio_packets_dropped_total", "Datagrams that were not heard.", ["channel", "reason"])
STALE = Counter("cmed_radio_lines_dropped_total", "Lines that were overtaken or grew too old.", ["channel"])
ALARMS = Gauge("cmed_radio_alarms", "Faults of a channel's gateway or speech that stand.", ["channel"])
