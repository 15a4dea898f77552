from playwright.sync_api import expect

from tests.browser.chromium import button, dialog, field
from tests.support.waiting import until


def declaring(screens, place):
    board = screens.open()
    button(board, "Declare an incident").click()
    field(board, "Drill").check()
    field(board, "Other").check()
    field(board, "Place").fill(place)
    return board


def declared_at(board, dispatcher, answer="Declare a drill"):
    button(board, answer).click()
    [incident] = until(lambda: dispatcher.get("/open-incidents")["items"])
    return incident["location"]


def test_retyping_a_place_drops_the_point_of_the_old_one(screens, dispatcher):
    board = declaring(screens, "Canonsburg")
    dialog(board).get_by_role("option", name="Canonsburg, PA A guess: the middle of the town").click()
    expect(dialog(board)).to_contain_text("This is a guess")

    field(board, "Place").fill("Zzyzx")

    assert declared_at(board, dispatcher) == {"text": "Zzyzx", "lat": None, "lon": None}


def test_new_words_can_be_given_the_same_point(screens, dispatcher):
    board = declaring(screens, "40.05, -80.01")
    field(board, "Place").fill("Zzyzx")
    button(board, "Same point as").click()

    assert declared_at(board, dispatcher) == {"text": "Zzyzx", "lat": 40.05, "lon": -80.01}


def test_a_scene_on_another_continent_is_asked_about_and_put_right_in_a_tap(screens, dispatcher):
    board = declaring(screens, "40.05, 80.01")
    expect(dialog(board)).to_contain_text("lost its minus sign")

    button(board, "Use 40.05, -80.01").click()

    assert declared_at(board, dispatcher) == {"text": "40.05, -80.01", "lat": 40.05, "lon": -80.01}


def test_a_far_scene_is_taken_once_the_dispatcher_says_so(screens, dispatcher):
    board = declaring(screens, "34.05, -118.24")
    button(board, "Declare a drill").click()
    expect(dialog(board)).to_contain_text("Not recorded yet")
    assert dispatcher.get("/open-incidents")["items"] == []

    assert declared_at(board, dispatcher, "Record it anyway")["lon"] == -118.24


def test_a_long_link_gives_its_pin(screens, dispatcher):
    board = declaring(screens, f"https://maps.example/place/Mill/@40.2,-80.2,9z/data={'!1s0' * 60}!3d40.05!4d-80.01")
    expect(dialog(board)).to_contain_text("At 40.05, -80.01")

    assert declared_at(board, dispatcher) == {"text": "40.05000, -80.01000", "lat": 40.05, "lon": -80.01}


def test_degrees_and_minutes_need_no_choosing(screens, dispatcher):
    board = declaring(screens, "40°03'00\"N 80°00'36\"W")
    expect(dialog(board)).to_contain_text("At 40.05, -80.01")

    assert declared_at(board, dispatcher) == {"text": "40°03'00\"N 80°00'36\"W", "lat": 40.05, "lon": -80.01}
