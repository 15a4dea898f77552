"""Listens to a gateway, perhaps after a test transmission, and says what to adjust."""

import asyncio
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from cmed.mistakes import Mistake
from cmed.radio.voice import speaking
from cmed_radio.audio import dtmf, tones
from cmed_radio.audio.samples import FRAME, FULL_SCALE, Samples, joined, level, seconds_of, silence
from cmed_radio.link.messages import Condition, Outcome, Over
from cmed_radio.link.packets import Drop
from cmed_radio.link.radio import Radio, linked
from cmed_radio.pipes import Stopped
from cmed_radio.speech import diction
from cmed_schemas.features.radio.settings import Gateway
from cmed_schemas.words import counted

QUIETEST, LOUDEST, BEST = -28, -8, -16
CLIPPING = 32_000
MOST_CLIPPED = 0.001
CLEAR_WITHIN_SECONDS = 30
KEYS = "1234567890*#"
ADVICE = {
    Drop.MALFORMED: "Check that the gateway speaks the URL's protocol.",
    Drop.FOREIGN: "Set the gateway to G.711 mu-law. If it sends from another address, add &source=ADDRESS.",
    Drop.FLOOD: "They came faster than sound does.",
    Drop.ECHO: "The gateway returns what is sent. That is harmless if &echo=SECONDS covers its delay.",
    Drop.DUPLICATE: "Two routes may lead here.",
}


@dataclass(frozen=True)
class Trial:
    """What to transmit."""

    call_sign: str
    page: tuple[float, float] | None
    voice: str | None


def described(over: Over) -> Iterator[str]:
    frames = over.samples[: len(over.samples) // FRAME * FRAME].reshape(-1, FRAME)
    loud = float(np.percentile([level(frame) for frame in frames], 90))  # of the words, and not the pauses
    size = np.abs(over.samples.astype(np.int32))
    facts = [f"{seconds_of(over.samples):.1f} s", f"level {loud:.0f} dBFS", f"peak {size.max() / FULL_SCALE:.0%}"]
    facts += [f"unit {over.unit:#06x} ({over.unit})"] if over.unit else []
    facts += [f"keys {over.keys}"] if over.keys else []
    facts += [f"{counted(over.lost, 'packet')} lost"] if over.lost else []
    yield f"Heard: {', '.join(facts)}."
    if np.mean(size >= CLIPPING) > MOST_CLIPPED or loud > LOUDEST:
        yield f"  Too loud. Lower the gateway's receive level by about {max(3, loud - BEST):.0f} dB."
    elif loud < QUIETEST:
        yield f"  Too quiet. Raise the gateway's receive level by about {BEST - loud:.0f} dB."
    else:
        yield "  The level is good."


async def _sound_of(trial: Trial) -> Samples:
    async with speaking(trial.voice) as voice:
        speech = await voice.say(f"This is a test. 1, 2, 3, 4, 5. This is {diction.call_sign(trial.call_sign)}")
    if speech is None:
        raise Mistake(f"The voice cannot speak: {voice.engines[0].fault}.")
    page = joined(tones.page(*trial.page), silence(0.5)) if trial.page else silence(0)
    return joined(page, tones.tone(3, 1000), silence(0.5), dtmf.encode(KEYS), speech)


async def _transmit(radio: Radio, sound: Samples) -> None:
    give_up = asyncio.get_running_loop().time() + CLEAR_WITHIN_SECONDS
    while True:
        if not radio.busy:
            radio.begin()
            radio.send(sound, last=True)
            while radio.outcome is None:
                await radio.change()
            if radio.outcome is Outcome.SENT:
                return
        if asyncio.get_running_loop().time() > give_up:
            raise Mistake("The channel was never clear. If the gateway streams without pause, add &squelch=-45.")
        await radio.change()


async def check(url: str, seconds: float, trial: Trial | None, tell: Callable[[str], None]) -> bool:
    """Whether anything was sent or heard."""
    drops, heard, now = Counter[Drop](), 0, asyncio.get_running_loop().time
    sound = await _sound_of(trial) if trial else None

    def watch(condition: Condition) -> None:
        drops.update(condition.drops)

    try:
        async with linked(url, lambda: sound is not None, watch) as radio:
            if sound is not None:
                tell(f"Sending 1,000 Hz for 3 s, the keys {KEYS}, and speech.")
                await _transmit(radio, sound)
                tell("Sent. On another radio, the tone should be at about 60% of full deviation; &gain=DB adjusts it.")
            tell(f"Listening for {seconds:g} s. Key a radio, speak, and press a few keys.")
            ends = now() + seconds
            while now() < ends:
                await radio.change()
                while radio.overs:
                    heard += 1
                    tell("\n".join(described(radio.overs.popleft())))
            is_streaming = radio.busy and not heard and seconds > 2
    except Stopped as error:
        raise Mistake(f"The gateway {Gateway.at(url)} cannot be used: {error}.") from None
    for reason, count in drops.items():
        tell(f"{counted(count, 'packet')} dropped as {reason}. {ADVICE[reason]}")
    if is_streaming:
        tell("Packets are still coming. If nobody is talking, the gateway streams without pause: add &squelch=-45.")
    elif not heard:
        tell(f"Nothing was heard. Check that the gateway sends to this machine's UDP port {Gateway.at(url).listen}.")
    return bool(heard or trial)
