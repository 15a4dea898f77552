import subprocess

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cmed_radio.audio import dtmf, mdc, tones
from cmed_radio.audio.samples import (
    FRAME,
    RATE,
    clipped,
    from_mulaw,
    from_pcm,
    joined,
    silence,
    to_mulaw,
    to_pcm,
    to_wav,
)
from cmed_radio.rehearsal.ether import noisy

some = settings(max_examples=40, deadline=None, derandomize=True)
seeds = st.integers(0, 2**32 - 1)
keys = st.text(dtmf.KEYS, min_size=1, max_size=16)


def through_the_air(sound, snr, seed, lead=0):
    return from_mulaw(to_mulaw(noisy(joined(silence(lead / RATE), sound, silence(0.05)), snr, seed)))


@some
@given(keys, st.floats(0.05, 0.4), st.floats(0.045, 0.3), st.integers(0, 400), st.floats(10, 40), seeds)
def test_any_keys_are_read_at_any_lawful_pace_through_noise(pressed, on, off, lead, snr, seed):
    assert dtmf.decode(through_the_air(dtmf.encode(pressed, on, off), snr, seed, lead)) == pressed


@some
@given(keys, st.data())
def test_one_lost_packet_neither_loses_a_key_nor_doubles_it(pressed, data):
    sound = joined(silence(data.draw(st.integers(0, FRAME)) / RATE), dtmf.encode(pressed))
    lost = data.draw(st.integers(0, len(sound) // FRAME)) * FRAME
    sound[lost : lost + FRAME] = 0

    assert dtmf.decode(sound) == pressed


@pytest.mark.parametrize(("error", "heard"), [(0.985, "5"), (1.015, "5"), (0.95, ""), (1.05, "")])
def test_a_keypad_may_be_a_little_out_of_tune(error, heard):
    assert dtmf.decode(tones.tone(0.1, 770 * error, 1336 * error)) == heard


@some
@given(st.integers(1, 0xFFFF), st.integers(0, 800), st.floats(6, 40), st.sampled_from([1, -1, 0.1]), seeds)
def test_any_unit_id_is_read_through_noise_at_any_level_and_either_polarity(unit, lead, snr, gain, seed):
    assert mdc.decode(through_the_air(clipped(mdc.encode(unit) * gain), snr, seed, lead)) == unit


@some
@given(st.integers(1, 0xFFFF), st.integers(0, 1400), st.integers(1, 500), seeds)
def test_a_damaged_burst_gives_its_own_id_or_none(unit, start, length, seed):
    sound = mdc.encode(unit)
    sound[start : start + length] = 0

    assert mdc.decode(through_the_air(sound, 10, seed)) in {unit, None}


def test_a_burst_survives_a_dropout_of_eight_milliseconds():
    sound = mdc.encode(0x1234)
    sound[700:764] = -sound[700:764]

    assert mdc.decode(sound) == 0x1234


def test_the_code_word_is_the_one_that_other_programs_give_for_unit_1234():
    assert mdc.codeword(0x1234).hex() == "018012342e3e006580a862dd8808"


@some
@given(st.integers(0, 2 * RATE), st.floats(0, 40_000), seeds)
def test_noise_holds_no_keys_and_no_id(length, strength, seed):
    noise = clipped(np.random.default_rng(seed).normal(0, strength, length))

    assert (dtmf.decode(noise), mdc.decode(noise)) == ("", None)


@some
@given(st.floats(250, 3200), st.floats(250, 3200))
def test_a_page_is_one_second_of_its_first_tone_and_three_of_its_second_and_no_key(first, second):
    page = tones.page(first, second)

    for part, hertz in ((page[:RATE], first), (page[RATE:], second)):
        assert np.fft.rfftfreq(len(part), 1 / RATE)[np.abs(np.fft.rfft(part)).argmax()] == pytest.approx(hertz, abs=1)
    assert (len(page), dtmf.decode(page)) == (4 * RATE, "")


def test_ffmpeg_expands_every_g711_code_as_we_do_and_compression_undoes_it(ffmpeg):
    codes = bytes(range(256))
    command = [*ffmpeg, "-f", "mulaw", "-ar", "8000", "-i", "-", "-f", "s16le", "-"]
    theirs = subprocess.run(command, input=codes, capture_output=True, check=True).stdout

    assert theirs == to_pcm(from_mulaw(codes))
    assert to_mulaw(from_pcm(theirs)) == codes.replace(b"\x7f", b"\xff")  # both are zero


def test_multimon_ng_reads_our_keys(ffmpeg, multimon):
    wav = to_wav(from_mulaw(to_mulaw(dtmf.encode(dtmf.KEYS + "11"))))
    raw = subprocess.run(
        [*ffmpeg, "-i", "-", "-ar", "22050", "-f", "s16le", "-"], input=wav, capture_output=True, check=True
    )
    read = subprocess.run(
        [multimon, "-q", "-a", "DTMF", "-t", "raw", "-"], input=raw.stdout, capture_output=True, check=True
    )

    assert "".join(read.stdout.decode().replace("DTMF:", "").split()) == dtmf.KEYS + "11"
