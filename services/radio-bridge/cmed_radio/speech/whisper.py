"""The process that recognizes speech, with faster-whisper."""

import importlib
import os
from pathlib import Path
from typing import Any

import numpy as np

from cmed_radio.audio.samples import FULL_SCALE, RATE, Samples, resampled
from cmed_radio.pipes import Parent
from cmed_radio.speech.conversion import converted

WHISPER_RATE = 16_000
LONGEST_SECONDS = 30
MOST_TOKENS = 100  # noise can set it repeating itself


class Whisper:
    def __init__(self, model: str) -> None:
        engine = importlib.import_module("faster_whisper")
        folder = Path(model) if (Path(model) / "model.bin").is_file() else converted(model)
        threads = max(1, min(4, (os.cpu_count() or 1) - 1))  # the center keeps a core
        self._model: Any = engine.WhisperModel(str(folder), device="cpu", compute_type="int8", cpu_threads=threads)

    def __call__(self, request: tuple[Samples, str]) -> str:
        samples, hint = request
        wide = resampled(samples[: LONGEST_SECONDS * RATE], RATE, WHISPER_RATE).astype(np.float32) / FULL_SCALE
        segments, _ = self._model.transcribe(
            wide,
            language="en",
            beam_size=1,
            temperature=0,
            initial_prompt=hint or None,
            without_timestamps=True,
            max_new_tokens=MOST_TOKENS,
        )
        return " ".join(segment.text.strip() for segment in segments)


if __name__ == "__main__":
    os.nice(5)
    Parent().serve(Whisper)
