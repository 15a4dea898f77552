"""A scratch center for Boston, and eleven simulated hospitals that it reaches by RTP on loopback."""

import asyncio
from collections.abc import AsyncIterator, Callable, Mapping
from contextlib import aclosing, asynccontextmanager
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

from rich.console import Console

from cmed import bundled
from cmed.client import Client
from cmed.local import LocalCenter
from cmed.radio.voice import speaking
from cmed.terminal.narration import sign_in_link, until_ready
from cmed.terminal.scratch import scratch_center
from cmed.terminal.watching import can_draw
from cmed_core.tasks import background
from cmed_model.directory import Directory
from cmed_radio.audio.samples import seconds_of, to_wav
from cmed_radio.rehearsal.ether import Ether, Weather, on_loopback
from cmed_radio.rehearsal.hospitals import BOSTON, Hospitals, Part, equipped
from cmed_schemas.access import Role
from cmed_schemas.features.radio.script import RadioSent
from cmed_schemas.features.region.file import Region
from cmed_schemas.messages import Event

WEATHER = Weather(snr=20, loss=0.01, reordering=0.02)
HOSPITALS_VOICE = "espeak:en-us+f3"
TURN_SECONDS = 0.25
DECLARATION = {
    "mode": "drill",
    "on_air": True,
    "type": "trauma",
    "location": {"text": "South Station", "lat": 42.3519, "lon": -71.0552},
    "patients": 40,
    "sectors": ["mdu"],
}


@dataclass(frozen=True)
class Rehearsal:
    center: LocalCenter
    desk: Client
    ether: Ether

    async def until_clear(self) -> None:
        while [row["state"] for row in (await self.desk.ask("radio-channels"))["items"]] != ["clear"]:  # noqa: ASYNC110
            await asyncio.sleep(TURN_SECONDS)

    async def until_rolled(self, incident: str) -> None:
        """Until nobody is left to call, and the last one has had time to answer."""
        about, calm = {"incident": incident}, 0.0
        while calm < 8:
            await asyncio.sleep(TURN_SECONDS)
            queue, channels = await self.desk.ask("radio-queue", about), await self.desk.ask("radio-channels")
            is_idle = not (queue["to_call"] or queue["waiting"]) and channels["items"][0]["state"] == "clear"
            calm = calm + TURN_SECONDS if is_idle else 0


@asynccontextmanager
async def rehearsal(
    cast: Mapping[str, Part], weather: Weather, port: int | None, tell: Callable[[Event, Directory], None]
) -> AsyncIterator[Rehearsal]:
    ether, opened = Ether(weather), asyncio.Event()
    async with speaking(HOSPITALS_VOICE) as voice, on_loopback(ether) as url:
        region = equipped(bundled.load(Region, "regions", "boston"), url)
        hospitals = Hospitals(region, cast, ether, voice)
        with TemporaryDirectory(prefix="cmed-radio-") as folder:
            (file := Path(folder) / "boston.yaml").write_text(region.model_dump_json(exclude_defaults=True))
            async with (
                scratch_center(str(file), port) as center,
                Client(center.urls, await center.lend("net control", Role.DISPATCHER)) as desk,
                background() as tasks,
            ):
                directory = await center.directory()

                async def follow() -> None:
                    async with aclosing(desk.events(opened)) as events:
                        async for sent in events:
                            tell(event := Event.model_validate(sent), directory)
                            if isinstance(event.data, RadioSent):
                                tasks.once(hospitals.react(event.data))

                tasks.once(follow())
                await opened.wait()
                yield Rehearsal(center, desk, ether)


async def demonstrate(wav: Path, port: int | None, console: Console) -> bool:
    """With a terminal it returns only by being canceled."""

    def narrate(event: Event, directory: Directory) -> None:
        style = "dim" if event.type.startswith("radio.") else "bold"
        console.print(f"{directory.clock(event.time)} {event.data.describe(directory.name)}", style=style, markup=False)

    console.print("Starting a center for Boston, and eleven simulated hospitals on a noisy channel...")
    async with rehearsal(BOSTON, WEATHER, port, narrate) as net:

        def keep_tape() -> None:
            if len(tape := net.ether.tape()):
                wav.write_bytes(to_wav(tape))
                console.print(f"{seconds_of(tape):.0f} seconds of the channel are in {wav}.", markup=False)

        token = await net.center.lend("dispatcher (demo)", Role.DISPATCHER)
        console.print("Open this link, and press Listen in the Radio panel:")
        console.print(sign_in_link(net.center.urls[0], token), style="cyan", soft_wrap=True)
        await until_ready(console)
        await net.until_clear()
        try:
            await net.until_rolled((await net.desk.send("declare-incident", DECLARATION))["subject"])
        finally:
            keep_tape()
        console.print("The roll is over. The board lists whom to telephone, and the answers that wait for your ear.")
        if can_draw(console):
            console.print("Send a unit from the board to hear it announced. The center runs until Ctrl-C.")
            await asyncio.Future()
        return True
