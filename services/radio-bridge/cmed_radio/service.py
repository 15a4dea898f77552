"""Wiring."""

from cmed_core import metrics
from cmed_core.process import Process
from cmed_core.service import Service
from cmed_core.serving import serve
from cmed_radio import views
from cmed_radio.air.bridge import Bridge
from cmed_radio.traffic import controls
from cmed_schemas.radio import MarkLineRead, RepeatLine, ShowRadioScript, SkipLine, SwitchRadio
from cmed_schemas.radio_answers import AcceptHeard, DismissHeard, ShowRadioQueue
from cmed_schemas.radio_listening import ListChannels, ListenLive, PlayRecording

TURN_SECONDS = 0.25

service = Service("radio-bridge")
service.decides(SwitchRadio, controls.switch)
service.decides(SkipLine, controls.mark)
service.decides(RepeatLine, controls.mark)
service.decides(MarkLineRead, controls.mark)
service.decides(AcceptHeard, controls.accept)
service.decides(DismissHeard, controls.dismiss)
service.answers(ShowRadioScript, views.script)
service.answers(ShowRadioQueue, views.queue)


async def start(process: Process) -> None:
    bridge, air = Bridge(process), Service("radio-air")
    air.answers(ListChannels, bridge.channels)
    air.answers(ListenLive, bridge.live)
    air.answers(PlayRecording, bridge.recording)
    air.observes(lambda _entry, _state: bridge.wake())
    await bridge.monitor.start()
    await serve(service, process)
    await serve(air, process)
    process.closing.push_async_callback(bridge.stop)
    process.checks.append(bridge.checks)
    metrics.before_scrape["radio"] = bridge.measure
    process.tasks.every(TURN_SECONDS, "radio channels", bridge.follow_region)
    process.tasks.every(TURN_SECONDS, "radio answers", bridge.relay)
