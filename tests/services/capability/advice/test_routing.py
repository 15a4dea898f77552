"""Travel times, against a stand-in on loopback that answers as OSRM's documentation says."""

import asyncio

import pytest
import yaml
from aiohttp import web
from aiohttp.test_utils import TestServer as Loopback

from cmed_capability.advice.osrm import NoAnswer, driving_minutes
from cmed_capability.advice.recommending import NOT_ROUTED
from cmed_capability.advice.routing import Router
from cmed_model.enveloping import envelop
from cmed_schemas.base import Point
from cmed_schemas.features.region.file import Osrm
from tests.support.center import Center
from tests.support.desk import Desk, region_file
from tests.support.waiting import until

SCENE, MERCY = Point(lat=40, lon=-80), Point(lat=40.03, lon=-80)
TO_MERCY = "-80.000000,40.030000"


class StandIn:
    """Everywhere is ten minutes away, but for Mercy, whose bridge is down."""

    def __init__(self):
        self.asked = []
        self.instead = None
        self.may_answer = asyncio.Event()
        self.may_answer.set()

    async def table(self, request):
        self.asked.append(request.path_qs)
        await self.may_answer.wait()
        points = request.match_info["coordinates"].split(";")
        if self.instead is not None:
            return web.json_response(self.instead, status=200 if self.instead.get("code") == "Ok" else 400)
        if len(points) > 100:
            return web.json_response({"code": "TooBig"}, status=400)
        seconds = [0, *(3000 if each == TO_MERCY else 600 for each in points[1:])]
        ways = [{"name": "", "location": [float(n) for n in each.split(",")], "distance": 4.2} for each in points]
        return web.json_response({"code": "Ok", "durations": [seconds], "sources": ways[:1], "destinations": ways})


@pytest.fixture
async def osrm():
    stand_in, app = StandIn(), web.Application()
    app.router.add_get("/table/v1/driving/{coordinates}", stand_in.table)
    async with Loopback(app, host="127.0.0.1") as server:
        stand_in.settings = {"url": str(server.make_url("/")), "timeout": 30}
        yield stand_in
        stand_in.may_answer.set()


def routed(osrm, **travel):
    desk = Desk(travel={"osrm": osrm.settings} | travel)

    async def record(key, fact):
        desk.append(key, envelop(fact, desk.state, desk.now))

    return desk.declare(), Router(desk.state, record)


def to_mercy(board):
    choice = next(each for each in board.advice("red").items if each.hospital == "MERCY")
    return choice.travel_minutes, choice.travel_source


async def test_the_client_asks_for_one_row_with_longitude_first(osrm):
    assert await driving_minutes(Osrm(**osrm.settings), SCENE, [MERCY]) == [50]
    assert osrm.asked == [f"/table/v1/driving/-80.000000,40.000000;{TO_MERCY}?sources=0"]


async def test_many_hospitals_are_asked_about_within_the_servers_limit(osrm):
    assert await driving_minutes(Osrm(**osrm.settings), SCENE, [SCENE] * 150 + [MERCY]) == [10] * 150 + [50]


@pytest.mark.parametrize(
    "answer",
    [
        {"code": "NoTable"},
        {"code": "Ok", "durations": [[0, None]]},
        {"code": "Ok", "durations": [[0, 60]], "sources": [{"distance": 90_000}]},
        {"code": "Ok", "durations": [[0, 60]], "destinations": [{"distance": 1}, {"distance": 90_000}]},
    ],
)
async def test_a_place_with_no_road_or_off_the_servers_map_gets_no_time(osrm, answer):
    osrm.instead = answer

    assert await driving_minutes(Osrm(**osrm.settings), SCENE, [MERCY]) == [None]


@pytest.mark.parametrize(
    "answer", [{}, {"code": "InvalidUrl"}, {"code": "Ok", "durations": [[0]]}, {"code": "Ok", "durations": [[0, -5]]}]
)
async def test_an_answer_that_cannot_be_used_leaves_the_estimate_and_the_server_is_given_a_rest(osrm, answer):
    osrm.instead = answer
    board, router = routed(osrm)

    await router.catch_up()
    await router.catch_up()

    assert (to_mercy(board), len(osrm.asked)) == ((7.5, "estimate"), 1)
    assert board.advice("red").warnings == (NOT_ROUTED,)


async def test_a_slow_server_is_given_up_on(osrm):
    osrm.may_answer.clear()

    with pytest.raises(NoAnswer, match="in time"):
        await driving_minutes(Osrm(**osrm.settings | {"timeout": 0.05}), SCENE, [MERCY])


async def test_a_host_name_that_cannot_be_encoded_is_no_answer():
    here = Point(lat=42, lon=-71)
    with pytest.raises(NoAnswer):
        await driving_minutes(Osrm(url="http://a..b"), here, [here])


async def test_driving_times_are_fetched_once_and_used_by_the_advice_the_board_and_the_trip(osrm):
    board, router = routed(osrm)

    await router.catch_up()
    await router.catch_up()

    assert (to_mercy(board), len(osrm.asked)) == ((51, "osrm"), 1)
    assert board.ranked("red")[0] == "STATE"
    assert board.row("capacity", "MERCY").travel_minutes == 51
    departure = board.send("record-departure", unit="A1", hospital="MERCY", patients=[{"category": "red"}])
    assert departure.data.travel_minutes == 51


async def test_a_scene_that_moves_is_asked_about_again(osrm):
    board, router = routed(osrm)
    await router.catch_up()

    board.send("update-incident", location={"text": "Elsewhere", "lat": 40.1, "lon": -80})
    assert to_mercy(board)[1] == "estimate"
    await router.catch_up()

    assert to_mercy(board) == (51, "osrm")


async def test_the_regions_own_figure_for_a_crossing_outranks_the_server(osrm):
    island = {"name": "Holm", "centre": MERCY.model_dump(), "radius_km": 1, "crossing_minutes": 90}
    board, router = routed(osrm, islands=[island])

    await router.catch_up()

    assert to_mercy(board) == (97.5, "estimate")


@pytest.mark.slow
async def test_a_running_center_advises_while_the_server_hangs_and_then_uses_its_times(osrm, tmp_path):
    osrm.may_answer.clear()
    (file := tmp_path / "region.yaml").write_text(
        yaml.safe_dump(region_file("riverton") | {"travel": {"osrm": osrm.settings}})
    )
    loop = asyncio.get_running_loop()

    def work():
        with Center(tmp_path, file) as center:
            desk = center.caller()
            incident = desk.declare()

            def first():
                path = f"/incidents/{incident}/recommendations"
                best = desk.post(path, patients=[{"category": "red"}])["items"][0]
                return best["hospital"], best["travel_source"]

            until(lambda: osrm.asked)
            assert first() == ("MERCY", "estimate")
            loop.call_soon_threadsafe(osrm.may_answer.set)
            until(lambda: first() == ("STATE", "osrm"))
            desk.send(
                "record-departure", incident=incident, unit="A1", hospital="STATE", patients=[{"category": "red"}]
            )
            until(lambda: any(each["data"].get("rank") == 1 for each in desk.rows(incident, "events")))

    await asyncio.to_thread(work)


@pytest.mark.parametrize(
    ("place", "first", "afloat"),
    [
        ({"text": "Woods Hole", "lat": 41.524, "lon": -70.669}, "FALMOUTH", {"VINEYARD", "NANTUCKET"}),
        ({"text": "Aquinnah", "lat": 41.347, "lon": -70.835}, "VINEYARD", {"FALMOUTH", "NANTUCKET"}),
        ({"text": "Siasconset", "lat": 41.262, "lon": -69.967}, "NANTUCKET", {"FALMOUTH", "VINEYARD"}),
    ],
)
def test_no_ambulance_drives_to_or_from_an_island(place, first, afloat):
    choices = Desk("southeast-ma").declare(location=place).advice("yellow").items

    assert choices[0].hospital == first
    assert all(
        each.travel_minutes > 75 and "crossing" in each.reasons[-1] for each in choices if each.hospital in afloat
    )
