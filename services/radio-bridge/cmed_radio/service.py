"""Wiring."""

from cmed_core import metrics
from cmed_core.process import Process
from cmed_core.request_handling import serve
from cmed_core.service import Service
from cmed_radio.air.bridge import Bridge
from cmed_schemas.features.radio.listening import ListChannels, ListenLive, PlayRecording

REST_SECONDS = 0.25

service = Service.of("radio-bridge", "cmed_radio", but=["rehearsal", "speech"])


async def start(process: Process) -> None:
    bridge, air = Bridge(process), Service("radio-air")
    air.answers(ListChannels, bridge.channels, bridge.monitor.changes)
    air.answers(ListenLive, bridge.live)
    air.answers(PlayRecording, bridge.recording)
    air.observes(lambda _entry, _state: bridge.wake())
    await bridge.monitor.start()
    await serve(service, process)
    await serve(air, process)
    process.closing.push_async_callback(bridge.stop)
    process.checks.append(bridge.checks)
    metrics.before_scrape["radio"] = bridge.measure
    process.subscribe("radio", bridge.follow, rest=REST_SECONDS)
