import json
import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlsplit

import pytest
from hypothesis import given
from hypothesis import strategies as st

from cmed_notifier.places.views import coordinates
from tests.support.desk import Desk

FENWAY = 42.3467, -71.0972
PLACES = [
    {"name": "Fenway Park", "location": {"lat": 42.3467, "lon": -71.0972}, "aliases": ["the ballpark"]},
    {"name": "Main Street and Elm Street", "location": {"lat": 42.40, "lon": -71.10}},
    {"name": "I-90 mile marker 112", "location": {"lat": 42.30, "lon": -71.47}},
]


@pytest.fixture(scope="module")
def boston():
    return Desk("boston", places=PLACES)


@pytest.mark.parametrize(
    "text",
    [
        "42.3467, -71.0972",
        "(42.3467,-71.0972)",
        "42.3467 \u221271.0972",
        "42,3467 -71,0972",
        "42.3467° N, 71.0972° W",
        "71.0972W 42.3467N",
        "N42.3467 W-71.0972",
        "lat: 42.3467 long: -71.0972",
        "lon=-71.0972, lat=42.3467",
        "Bus crash at 42.3467, -71.0972, by the gate",
        "N 42 20.802 W 071 05.832",
        "42 20.802 -71 05.832",
        "42°20.802'N 71°05.832'W",
        "42 deg 20.802 min north, 71 deg 5.832 min west",
        "4220.802N 07105.832W",
        "42°20\u203248.1\u2033N 71°05\u203249.9\u2033W",
        "42 20 48 N 71 05 50 W",
        "42-20-48N 071-05-50W",
        "42:20:48, -71:05:50",
        "422048N0710550W",
        "19T CG 27257 90401",
        "usng 19tcg2725790401",
        "19T CG 2725 9040",
        "CG 27257 90401",
        "19T 327257 4690401",
        "19N 327257mE 4690401mN",
        "87JC8WW3+M4",
        "8WW3+M4 Boston, MA",
        "https://plus.codes/87JC8WW3+M4",
        "geo:42.3467,-71.0972?z=17",
        "https://maps.example/?q=42.3467%2C-71.0972",
        "https://maps.example/maps/search/42.3467,+-71.0972",
        "https://maps.example/?ll=42.3467,-71.0972&q=Dropped%20Pin",
        "https://maps.example/?mlat=42.3467&mlon=-71.0972#map=12/42.4000/-71.2000",
        f"https://maps.example/maps/place/Fenway+Park/@42.40,-71.20,12z/data={'!1s0' * 60}!3d42.3467!4d-71.0972!16s",
    ],
)
def test_coordinates_are_read_in_every_usual_spelling(boston, text):
    [place] = boston.ask("places", text=text).items

    assert (place.lat, place.lon) == pytest.approx(FENWAY, abs=0.0002)


@pytest.mark.parametrize(
    "text",
    [
        "N 42 70.802 W 071 05.832",
        "N 42 20.802",
        "42.20.802 -71.05.832",
        "42.3467 N 71.0972 S",
        "42.3467 N -71.0972 E",
        "42.3467, -71.O972",
        "142.3467, -71.0972",
        "Route 9 42.3467, -71.0972",
        "42.3467, -71.0972 or 42.4467, -71.0972",
        "19T CG 02116 9040",
        "19T CG 272570 9040",
        "19S CG 27257 90401",
        "19T ZV 27257 90401",
        "8WW3+M4 Xqzzy",
        "https://maps.example/AbC02116",
    ],
)
def test_what_only_looks_like_coordinates_is_not_read_and_says_so(boston, text):
    found = boston.ask("places", text=text)

    assert found.items == ()
    assert "cannot be read" in found.note


@pytest.mark.parametrize("text", ["12, 14 Main Street", "45 N 100 W", "between miles 12.5, 14.2", "10 20 30 40"])
def test_the_numbers_of_an_address_are_no_coordinates(text):
    assert coordinates(text) is None


@given(
    lat=st.integers(-89 * 3600, 89 * 3600),
    lon=st.integers(-179 * 3600, 179 * 3600),
    spelling=st.sampled_from(["{h} {d} {fm:06.3f}", "{d}°{m}'{s}\"{h}", "{d:03} {m:02} {s:02} {h}", "{h}{fd:.5f}"]),
    between=st.sampled_from([" ", ", ", " / "]),
)
def test_any_point_is_read_back_as_it_was_written(lat, lon, spelling, between):
    def written(seconds, sides):
        size = abs(seconds)
        parts = {"d": size // 3600, "m": size // 60 % 60, "s": size % 60, "fm": size % 3600 / 60, "fd": size / 3600}
        return spelling.format(h=sides[seconds < 0], **parts)

    place = coordinates(written(lat, "NS") + between + written(lon, "EW"))

    assert (place.lat, place.lon) == pytest.approx((lat / 3600, lon / 3600), abs=2e-5)


@pytest.mark.parametrize(
    ("text", "name", "guess"),
    [
        ("fenway park", "Fenway Park", None),
        ("Ballpark", "Fenway Park", None),
        ("Elm St & Main St", "Main Street and Elm Street", None),
        ("elm at main", "Main Street and Elm Street", None),
        ("I90 MM 112", "I-90 mile marker 112", None),
        ("Fenway Park, Gate D, Boston", "Fenway Park", "only some of the words match"),
        ("Fenwey Park", "Fenway Park", "the name is only similar"),
        ("12 Hancock Street, Quincy", "Quincy, MA", "the middle of the town"),
        ("02116", "Boston, MA 02116", "the middle of the ZIP code"),
        ("19T CG 27 90", "42.34764, -71.09428", "the middle of a grid square"),
        ("https://maps.example/@42.35,-71.08,15z", "42.35000, -71.08000", "the middle of the map in the link"),
    ],
)
def test_the_regions_own_places_come_first_and_a_guess_says_that_it_is_one(boston, text, name, guess):
    first = boston.ask("places", text=text).items[0]

    assert (first.name, first.guess) == (name, guess)


@pytest.mark.parametrize("text", ["I-90 mile marker 113", "I-90 mile marker 1120", "I-112 mile marker 90"])
def test_one_mile_marker_is_not_taken_for_another(boston, text):
    assert boston.ask("places", text=text).items == ()


def test_a_lost_minus_sign_is_questioned_and_the_point_that_was_meant_is_offered(boston):
    doubted = boston.ask("place-check", lat=42.3467, lon=71.0972)

    assert "lost its minus sign" in doubted.warning
    assert (doubted.correction.lat, doubted.correction.lon) == FENWAY
    assert boston.ask("place-check", lat=42.3467, lon=-71.0972).warning is None


@contextmanager
def geocoder(kind, answer, status=200, hangs=False):
    """Gives a desk whose region names the server, and the requests that the server has had."""
    asked, ended = [], threading.Event()

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            asked.append((urlsplit(self.path).path, dict(parse_qsl(urlsplit(self.path).query))))
            if hangs:
                ended.wait()
                return
            self.send_response(status)
            self.end_headers()
            self.wfile.write(json.dumps(answer).encode())

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()
        settings = {"kind": kind, "url": f"http://127.0.0.1:{server.server_port}/", "timeout": 0.3 if hangs else 5}
        try:
            yield Desk("boston", places=PLACES, geocoder=settings), asked
        finally:
            ended.set()
            server.shutdown()


NOMINATIM = [
    {"display_name": "12 Hancock Street, Quincy", "lat": "42.28", "lon": "-71.03", "place_rank": 30},
    {"display_name": "Hancock Street, Quincy", "lat": "42.26", "lon": "-71.01", "place_rank": 26},
]
PHOTON = {
    "features": [
        {
            "geometry": {"type": "Point", "coordinates": [-71.03, 42.28]},
            "properties": {"housenumber": "12", "street": "Hancock Street", "city": "Quincy", "type": "house"},
        },
        {
            "geometry": {"type": "Point", "coordinates": [-71.01, 42.26]},
            "properties": {"name": "Hancock Street", "city": "Quincy", "type": "street"},
        },
    ]
}


@pytest.mark.parametrize(
    ("kind", "answer", "path", "box"),
    [("nominatim", NOMINATIM, "/search", "viewbox"), ("photon", PHOTON, "/api", "bbox")],
)
def test_a_geocoder_finds_an_address_within_the_region_ahead_of_its_town(kind, answer, path, box):
    with geocoder(kind, answer) as (desk, asked):
        house, street, town, *_ = desk.ask("places", text="12 Hancock Street, Quincy").items

    [(reached, fields)] = asked
    west, south, east, north = map(float, fields[box].split(","))
    assert (reached, fields["q"]) == (path, "12 Hancock Street, Quincy")
    assert -74 < west < -71.03 < east < -68
    assert 40 < south < 42.28 < north < 45
    assert (house.name, house.lat, house.lon, house.guess) == ("12 Hancock Street, Quincy", 42.28, -71.03, None)
    assert (street.guess, town.name) == ("somewhere along this street", "Quincy, MA")


@pytest.mark.parametrize(
    ("how", "said"),
    [
        ({"answer": [], "hangs": True}, "did not answer in time"),
        ({"answer": [], "status": 429}, "answered 429"),
        ({"answer": PHOTON}, "did not answer as Nominatim does"),
    ],
)
def test_a_failing_geocoder_is_named_and_the_town_is_still_found(how, said):
    with geocoder("nominatim", **how) as (desk, _):
        found = desk.ask("places", text="12 Hancock Street, Quincy")

    assert found.items[0].name == "Quincy, MA"
    assert said in found.note


def test_neither_a_declaration_nor_coordinates_nor_an_offline_search_asks_the_geocoder():
    with geocoder("photon", PHOTON, hangs=True) as (desk, asked):
        desk.declare(location={"text": "12 Hancock Street, Quincy"})
        desk.ask("places", text="19T CG 27257 90401")
        desk.ask("places", text="Quincy", offline=True)

    assert asked == []


def test_the_first_search_after_a_start_is_answered(own_center):
    assert own_center.caller().get("/places?text=Canonsburg")["items"][0]["name"] == "Canonsburg, PA"
