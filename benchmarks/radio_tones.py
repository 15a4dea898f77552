"""Asks an outside detector, `icad-tone-detect` on the path, to find the pages and unit ids in what the bridge makes.

python -m benchmarks.radio_tones
"""

import json
import subprocess
from pathlib import Path
from tempfile import TemporaryDirectory

from cmed_radio.audio import mdc, tones
from cmed_radio.audio.samples import from_mulaw, joined, silence, to_mulaw, to_wav

PAGES = [(349.0, 433.7), (600.9, 1153.4), (1122.5, 1153.4), (1901.0, 288.5), (2468.2, 707.3)]
GROUP = 832.5
UNITS = [0x1234, 0x0023, 0xBEEF]
FOR_CLOSE_PAIRS = ["--two_tone_min_pair_separation_hz", "10", "--two_tone_bw_hz", "8", "--matching_threshold", "1.5"]
# The first two are its library's defaults, without which its command fails.
OPTIONS = ["--fe_abs_cap_hz", "15", "--fe_force_split_step_hz", "12", "--detect_mdc", "true"]


def main() -> None:
    signals = [*(tones.page(*pair) for pair in PAGES), tones.group_page(GROUP), *map(mdc.encode, UNITS)]
    sound = from_mulaw(to_mulaw(joined(silence(1), *(joined(each, silence(1)) for each in signals))))
    with TemporaryDirectory() as folder:
        (wav := Path(folder) / "signals.wav").write_bytes(to_wav(sound))
        printed = subprocess.run(
            ["icad-tone-detect", wav, *FOR_CLOSE_PAIRS, *OPTIONS], capture_output=True, check=True
        ).stdout
    found = json.loads(printed[printed.rindex(b"{", 0, printed.index(b'"pulsed"')) :])  # it prints each burst first
    for sent, heard in (
        (PAGES, [each["detected"] for each in found["two_tone"]]),
        ([GROUP], [each["detected"] for each in found["long_tone"]]),
        ([f"{unit:04x}" for unit in UNITS], [each["unitID"] for each in found["mdc"]]),
    ):
        print(f"Sent  {sent}\nFound {heard}")


if __name__ == "__main__":
    main()
