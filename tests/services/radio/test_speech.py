import pytest

from cmed_core.tasks import background
from cmed_radio.audio import dtmf
from cmed_radio.audio.samples import level, seconds_of
from cmed_radio.speech import diction
from cmed_radio.speech.engines import Voice
from tests.support.desk import Desk
from tests.support.waiting import soon


@pytest.mark.parametrize(
    ("written", "said"),
    [
        ("Medic 214 and Ambulance 1105", "Medic two fourteen and Ambulance eleven zero five"),
        ("A12 is coming with 120 green", "A-twelve is coming with 120 green"),
        ("About 150 patients", "About 150 patients"),
        ("closed until 15:00, or 09:05", "closed until fifteen hundred, or zero nine zero five"),
        ("St. Elizabeth's, from Main St. with 2 red", "Saint Elizabeth's, from Main Street with 2 red"),
        ("CHA Everett, this is Boston C-MED", "C-H-A Everett, this is Boston see med"),
        ("BUS IN THE CANAL", "BUS IN THE CANAL"),
    ],
)
def test_numbers_times_and_names_are_said_as_a_dispatcher_says_them(written, said):
    assert diction.spoken(written, {}) == said


def test_the_region_file_says_how_a_name_sounds():
    radio = {"pronunciations": {"Worcester": "Wooster"}, "hospitals": {"mercy": {"say": "Mercy"}}}
    sounds = diction.pronunciations(Desk(radio=radio).state.directory.region)

    assert diction.spoken("Mercy Medical Center, from WORCESTER.", sounds) == "Mercy, from Wooster."


def test_markup_phonemes_and_control_codes_in_a_users_text_become_plain_words():
    typed = "<break time='9s'/> [[h@l'oU]] \x01 300S \N{FULLWIDTH LESS-THAN SIGN}audio src=x> \\pau"

    assert diction.spoken(typed, {}) == "break time '9s' h l'oU 300S audio src x pau"


def test_no_phrase_is_too_long_and_no_word_is_lost():
    text = "word " * 100 + "x" * 400 + ". The end."

    phrases = list(diction.phrases(text))

    assert max(map(len, phrases)) <= diction.LONGEST_PHRASE
    assert "".join(phrases).replace(" ", "") == text.replace(" ", "")


async def test_the_built_in_voice_stands_in_for_one_that_cannot_load_and_obeys_no_markup(tmp_path):
    voice = Voice(str(tmp_path / "missing.onnx"))
    async with background() as tasks:
        for engine in voice.engines:
            tasks.once(engine.run())
        await soon(lambda: voice.is_ready and voice.engines[0].fault)
        speech = await voice.say("Mercy Medical Center, Medic 7 is on its way to you with 2 red.")
        markup = await voice.say("<break time='30s'/>")

    assert "neither a file nor a Piper voice" in voice.engines[0].fault
    assert 2 < seconds_of(speech) < 8
    assert level(speech) == pytest.approx(-18, abs=2)
    assert len(dtmf.decode(speech)) < 2
    assert 0.5 < seconds_of(markup) < 8
