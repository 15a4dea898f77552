"""Whatever one of our own parsers is given, it gives a value or its own clear error, and no other exception.

Those of radio packets and tones are in `services/radio/`, and those of a request's head in `services/gateway/`.
"""

import asyncio
import io
import json
from contextlib import suppress
from datetime import UTC, datetime
from functools import cache
from itertools import pairwise
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest
import xlsxwriter
import yaml
from hypothesis import strategies as st

from cmed import bundled
from cmed.commands import network
from cmed.drill import matching
from cmed.drill.notes import Missed
from cmed.drill.references import Memory
from cmed.drill.script import Drill
from cmed.drill.times import read_time, written_time
from cmed.frames import fields_in
from cmed.mistakes import Mistake
from cmed.terminal.arguments import read_arguments
from cmed_core import links
from cmed_model import names
from cmed_notifier.places.views import coordinates
from cmed_radio.audio.samples import silence
from cmed_radio.link.messages import Over
from cmed_radio.speech import diction
from cmed_radio.traffic.hearing import interpret
from cmed_radio.traffic.transcripts import understand
from cmed_records.importing import values
from cmed_records.importing.encodings import decoded
from cmed_records.importing.listing import read_list
from cmed_records.inbox.cap import read_alerts
from cmed_records.reunification import terms
from cmed_schemas.documents import read_document
from cmed_schemas.features.importing import ListOptions
from cmed_schemas.features.radio.settings import Gateway, RadioSettings
from cmed_schemas.features.region.file import Region
from cmed_schemas.messages import COMMANDS
from cmed_schemas.problems import Invalid, Malformed, TooLarge
from cmed_schemas.reading import read, read_object
from tests.files import alerts
from tests.support.center import RIVERTON
from tests.support.desk import region_file
from tests.support.examples import for_any
from tests.support.texts import altered, damaged, text_of

CLEAR = (Invalid, Malformed, TooLarge)

SYNTAX = text_of(*"[]{}:,#|>?!'\"", "- ", ": ", "&a ", "*a", "<<: ", "---\n", "\n  ", '"\\ud800"', '"\\U99999999"', "%")
SCALARS = text_of("1", "0x", "2:30", "$now", "$a.b", "+", ",", "level ", "rtp://", "hospitals", "at least ", most=3)
VALUES = st.recursive(
    SCALARS, lambda inner: st.lists(inner, max_size=2) | st.dictionaries(SCALARS, inner, max_size=2), max_leaves=3
)
ANGLES = text_of("42", ".36", ",", "°", "'", '"', "n", "w", "e", "(", ")", "\u2212", "; ", "91")
LIST = """Name,City,State,ZIP,Latitude,Longitude,Trauma level,Status,Capabilities
Mercy Hôpital,Boston,MA,02114,42.36,-71.06,Level I,Open,"burn, ob"
ST ANNE,Fall River,MA,2721,,,III pediatric,Open,
"""


def taken(model, content):
    """What was read can also be written, as the log and the API will."""
    with suppress(*CLEAR):
        read_document(model, content).model_dump_json(warnings=False)


@cache
def riverton():
    return Region.model_validate(region_file("riverton"))


@cache
def tree(kind, name):
    return yaml.load(bundled.locate(kind, name).read_text(), yaml.BaseLoader)


@for_any(text=SYNTAX | damaged(RIVERTON.read_text(), SYNTAX), encoding=st.sampled_from([None, "utf-8", "utf-16"]))
def test_a_damaged_region_file(text, encoding):
    taken(Region, text.encode(encoding, "surrogatepass") if encoding else text)


@pytest.mark.parametrize("escape", ["\\ud800", "\\U00110000", "\\U99999999"])
def test_an_escape_that_is_no_letter_is_named_with_its_line(escape):
    with pytest.raises(Invalid, match=r"line 2: .* out of range"):
        read_document(Region, f'id: a\n"{escape}": b\n')


def test_a_letter_that_json_escapes_in_two_halves_is_read_whole():
    assert read_document(Region, json.dumps({"id": "a", "name": "🚑", "timezone": "UTC"})).name == "🚑"


@for_any(examples=30, data=st.data())
def test_a_region_file_with_any_value_anywhere(data):
    region = tree("regions", str(RIVERTON)) | {
        "net_tests": {"shifts": "07:00, 19:00"},
        "radio": {"channels": [{"id": "main", "url": "rtp://127.0.0.1:4000?listen=4002"}]},
        "contacts": [{"id": "a", "name": "A", "channels": ["json://127.0.0.1/a"], "hears": ["mdu.*"]}],
    }

    taken(Region, json.dumps(data.draw(altered(region, VALUES))))


@for_any(name=st.sampled_from(["bus-crash", "base-hospital", "evacuation"]), data=st.data())
def test_a_drill_file_with_any_value_in_any_step(name, data):
    drill = tree("drills", name)
    steps = data.draw(altered(drill["steps"], VALUES))

    with suppress(*CLEAR):
        read(Drill, drill | {"steps": steps})


@for_any(text=text_of("2", "30", ":", "59", most=5))
def test_a_drills_time(text):
    with suppress(ValueError):
        assert 0 <= read_time(text) < 120 * 3600


@for_any(seconds=st.integers(0, 999 * 60))
def test_a_drills_time_is_read_as_it_is_written(seconds):
    assert read_time(written_time(seconds)) == seconds


@for_any(text=text_of("trip", ".", "0", "-1", "patients", most=5))
def test_a_drills_reference(text):
    memory = Memory(speed=0.1)
    memory.keep("trip", {"patients": [{"id": "a"}]})

    with suppress(Missed):
        memory.fill([f"${text}", f"$trip.patients.{text}"])


@for_any(expected=VALUES, shown=VALUES | st.none() | st.booleans() | st.integers() | st.floats())
def test_a_drills_expectation(expected, shown):
    assert matching.matches(expected, shown) == (not list(matching.differences(expected, shown)))


@for_any(
    examples=150, command=st.sampled_from(["declare-incident", "record-departure", "plan-transport"]), data=st.data()
)
def test_arguments_at_the_terminal(command, data):
    kind = COMMANDS[command]
    names = st.tuples(st.sampled_from(list(kind.model_fields)), text_of(".0", ".text", ".red", ".needs", most=2))
    texts = text_of("2 red", ",", "{", "[", "]", "}", '{"red":', '"\\ud800"', "1", most=4)
    argument = st.builds(lambda name, text: f"{''.join(name)}={text}", names, texts) | texts.map("{{{}".format)

    with suppress(Mistake, *CLEAR):
        read(kind, read_arguments(kind, data.draw(st.lists(argument, max_size=3)))).model_dump_json()


@for_any(
    center=damaged("c=[::1]:6222", text_of(*"=:[]/", "a", "99999", most=2)),
    url=damaged("c=https://c.cmed.example:8443/", text_of(*"=:[]/@", most=2)),
    fault_in_url=st.booleans(),
)
def test_the_centers_of_a_cluster_are_all_written_or_none(center, url, fault_in_url):
    third, urls = ("c=127.0.0.3", [url]) if fault_in_url else (center, [])
    with TemporaryDirectory() as folder:
        wanted = 0
        with suppress(Mistake, *CLEAR):
            network.init(["a=127.0.0.1", "b=127.0.0.2", third], str(RIVERTON), urls, Path(folder))
            wanted = 3

        assert len(list(Path(folder).iterdir())) == wanted


@for_any(texts=st.lists(text_of(": ", "id: 9", "\n\n", "\u2028", surrogates=False), max_size=4), data=st.data())
def test_a_live_stream_gives_its_whole_frames_however_it_is_cut(texts, data):
    frames = [[("id", str(n)), ("data", json.dumps(text, ensure_ascii=False))] for n, text in enumerate(texts)]
    written = [("".join(f"{field}: {value}\n" for field, value in frame) + "\n").encode() for frame in frames]
    stream = b"".join(written)
    cuts = sorted(data.draw(st.lists(st.integers(0, len(stream)), min_size=1, max_size=8)))

    async def chunks():
        for start, end in pairwise([0, *cuts]):
            yield stream[start:end]

    async def heard():
        return [field async for field in fields_in(chunks())]

    whole = [frame for n, frame in enumerate(frames, 1) if len(b"".join(written[:n])) <= cuts[-1]]
    assert asyncio.run(heard()) == [field for frame in whole for field in frame]


@for_any(body=damaged(b'{"mode":"drill","type":"burn","location":{"text":"x"}}', st.binary(max_size=3)))
def test_a_requests_body(body):
    with suppress(*CLEAR):
        read(COMMANDS["declare-incident"], read_object(body))


@for_any(cell=ANGLES | text_of("level ", "ii", "1", ".0", "adult ", "peds ", "no ", "02114", "mc", "o'", "closed "))
def test_a_cell_of_a_hospital_list(cell):
    for reader in (values.plain, values.yes_or_no, values.proper, values.two_angles, values.parts):
        reader(cell)
    assert len(values.zip_code(cell)) in {0, 5}
    with suppress(ValueError):
        assert set(values.trauma_levels(cell)) <= {None, 1, 2, 3, 4, 5}
    with suppress(ValueError):
        values.angle(cell)


@for_any(
    content=st.binary(max_size=20) | st.sampled_from([b"+2AA-", b"\xff\xfe\0\xd8"]),
    encoding=st.none() | st.sampled_from(["cp1250", "utf-16", "utf-7", "hex", "idna", "undefined"]),
)
def test_the_encoding_of_a_hospital_list(content, encoding):
    with suppress(Invalid):
        decoded(content, encoding)[0].encode()


def test_half_a_surrogate_pair_in_a_hospital_list_is_refused():
    with pytest.raises(Invalid, match="is not utf-7"):
        decoded(b"Name\n+2AA-", "utf-7")


@for_any(
    text=damaged(LIST, text_of(*',;"\r', "Name", "GPS", "(", ")", most=3, surrogates=False)),
    encoding=st.sampled_from(["utf-8", "utf-16", "cp1252"]),
    column=st.just("") | text_of("name", "lat", "=", "city", "|", most=4),
)
def test_a_damaged_hospital_list_with_any_headings(text, encoding, column):
    with suppress(*CLEAR):
        assert read_list(text.encode(encoding, "replace"), read(ListOptions, {"column": column})).hospitals


@cache
def workbook():
    with xlsxwriter.Workbook(file := io.BytesIO(), {"in_memory": True}) as book:
        book.set_properties({"created": datetime(2026, 4, 15, tzinfo=UTC)})
        book.add_worksheet().write_column(0, 0, ["Name", "Mercy Hospital"])
    return file.getvalue()


@for_any(data=st.data())
def test_a_damaged_workbook(data):
    content = bytearray(workbook())
    content[data.draw(st.integers(0, len(content) - 1))] ^= data.draw(st.integers(1, 255))

    with suppress(*CLEAR):
        read_list(bytes(content), ListOptions())


@for_any(
    message=damaged(alerts.alert("a").encode(), st.binary(max_size=3) | st.sampled_from([b"<a>", b"&a;", b"&#0;"]))
)
def test_a_damaged_alert(message):
    with suppress(*CLEAR):
        read_alerts(message)


@for_any(
    examples=150,
    part=st.sampled_from([alerts.SENT, alerts.SENDER, "Exercise", "Transport", "Canal Street", "40.0,-80.0", "en-US"]),
    text=text_of(alerts.SENT, "0001-01-01T00:00+23:59", "90,180 ", "-91,0 ", ",", "&#133;", most=3, surrogates=False),
)
def test_an_alert_with_any_text_in_any_element(part, text):
    with suppress(*CLEAR):
        for alert in read_alerts(alerts.alert("a", kind="Update", earlier=["b"]).replace(part, text).encode()):
            alert.model_dump_json()


@for_any(text=text_of("red ", "yellow ", "green ", "3 ", "twenty ", "one ", "no ", "mercy ", "roger ", most=10))
def test_what_was_heard_on_the_radio(text):
    understand(text, riverton())


@for_any(keys=st.text("0123456789ABCD*#", max_size=20) | damaged("*11*2*4*6#", st.text("019*#A", max_size=8)))
def test_keys_pressed_on_a_radio(keys):
    region = riverton().model_copy(update={"radio": RadioSettings(hospitals={"MERCY": {"code": "11"}})})

    meaning = interpret(Over(silence(0), keys=keys), None, None, region)

    assert meaning.speaker in {None, "MERCY"}


@for_any(text=text_of("Medic ", "7", "00", "14:50", "MGH", "st. ", "-", "/", "A1", surrogates=False))
def test_text_to_be_spoken(text):
    list(diction.phrases(diction.spoken(text, {})))


@for_any(figures=st.tuples(*[st.integers(0, 999)] * 3))
def test_spoken_counts_are_read_as_they_were_said(figures):
    said = "Mercy has {} red, {} yellow and {} green".format(*figures)

    counts = understand(said, riverton()).counts

    assert (counts.red, counts.yellow, counts.green) == figures


@for_any(url=damaged("rtp://127.0.0.1:4000?listen=4002&gain=-3", text_of(*"[]:@/?&=%#", "port=", "echo=", most=2)))
def test_a_radios_url(url):
    try:
        assert 0 < Gateway.at(url).port < 65_536
    except ValueError as error:
        fault = str(error)
    else:
        return
    assert fault.startswith(("should be like", "has no option"))


@for_any(data=st.data())
def test_a_signed_link_opens_only_as_it_was_written(data):
    grant = links.Grant(p="incident", e=2**32, i="a")
    signed = links.sign(grant, b"secret")

    token = data.draw(damaged(signed, text_of(".", "=", "link.", most=2)))

    assert links.verify(token, b"secret") == (grant if token == signed else None)


@for_any(text=text_of("O'Neil", "ø", "ph", "s", "grey", "ﬃ", "\u0301", surrogates=False))
def test_search_terms_fit_the_index(text):
    found = [terms.tag(text), *map(terms.mark, terms.marks(text))]
    found += [term for word in names.words(text) for term in terms.spellings(word)]

    assert all(-(2**31) <= term < 2**31 for term in found)


@for_any(text=ANGLES | damaged("42°21'36\"N, 71.06 W", ANGLES))
def test_pasted_coordinates(text):
    place = coordinates(text)

    assert place is None or (abs(place.lat) <= 90 and abs(place.lon) <= 180)
