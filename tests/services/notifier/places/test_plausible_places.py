import pytest

from cmed_model.plausible_places import far_from_the_region, likely_correction
from cmed_schemas.base import Point
from cmed_schemas.features.region.file import Region
from tests.support.desk import region_file

BOSTON = Region.model_validate(region_file("boston"))
FENWAY = Point(lat=42.3467, lon=-71.0972)


@pytest.mark.parametrize("point", [FENWAY, Point(lat=42.1, lon=-72.59)])
def test_a_scene_within_a_drive_of_a_hospital_is_not_questioned(point):
    assert far_from_the_region(point, BOSTON) is None
    assert likely_correction(point, BOSTON) is None


@pytest.mark.parametrize(
    ("lat", "lon", "slip"),
    [
        (42.3467, 71.0972, "Its longitude may have lost its minus sign."),
        (-42.3467, -71.0972, "Its latitude may have a minus sign by mistake."),
        (-71.0972, 42.3467, "Its latitude and longitude may be swapped."),
        (71.0972, 42.3467, "Its latitude and longitude may be swapped."),
    ],
)
def test_a_slip_of_the_hand_is_named_and_undone(lat, lon, slip):
    point = Point(lat=lat, lon=lon)

    assert far_from_the_region(point, BOSTON).endswith(f"miles from the nearest hospital. {slip}")
    assert likely_correction(point, BOSTON).point == FENWAY


def test_a_far_scene_that_no_slip_explains_is_still_questioned():
    seattle = Point(lat=47.6, lon=-122.3)

    assert far_from_the_region(seattle, BOSTON).startswith("This place is 2,4")
    assert likely_correction(seattle, BOSTON) is None


def test_a_region_whose_hospitals_have_no_locations_questions_nothing():
    assert far_from_the_region(FENWAY, Region(id="new", name="New", timezone="UTC")) is None
