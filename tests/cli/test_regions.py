import re

import pytest

from cmed import bundled
from cmed_schemas.features.region.file import Region

# South, north, west and east.
BOUNDS = {
    "boston": (42.1, 42.55, -71.6, -70.9),
    "central-ma": (42.0, 42.75, -72.3, -71.45),
    "cincinnati": (38.9, 39.6, -85.0, -83.7),
    "north-coast": (38.1, 39.5, -123.9, -122.2),
    "northeast-ma": (42.4, 42.9, -71.45, -70.6),
    "southeast-ma": (41.2, 42.15, -71.4, -69.9),
    "western-ma": (42.0, 42.75, -73.5, -72.2),
}
every_region = pytest.mark.parametrize("name", bundled.names("regions"))


def region(name):
    return bundled.load(Region, "regions", name)


def hospitals(name):
    return {hospital.id: hospital for hospital in region(name).hospitals}


def sector(name, wanted):
    return {hospital.id for hospital in region(name).hospitals if wanted in hospital.sectors}


@every_region
def test_a_region_says_that_it_is_an_example_and_what_is_assumed(name):
    example = region(name)

    assert example.id == name
    assert example.call_name
    assert all(word in example.note for word in ("example", "HIFLD", "assumed"))


@every_region
def test_no_demonstration_can_ring_anybody(name):
    phones = [hospital.phone for hospital in region(name).hospitals]

    assert all(re.fullmatch(r"\d{3}-555-01\d\d", phone) for phone in phones)
    assert len(set(phones)) == len(phones)


@every_region
def test_hospitals_and_places_lie_within_their_region(name):
    south, north, west, east = BOUNDS[name]
    example = region(name)

    assert example.places
    for each in (*example.hospitals, *example.places):
        assert south < each.location.lat < north, each.name
        assert west < each.location.lon < east, each.name


@every_region
def test_every_hospital_is_in_a_sector_and_treats_emergencies(name):
    for hospital in region(name).hospitals:
        assert hospital.sectors
        assert not re.search("rehab|behavioral|psych|shriners|cancer|drake|baptist", hospital.name, re.IGNORECASE)


def test_no_hospital_is_listed_twice_even_across_regions():
    everywhere = [hospital for name in bundled.names("regions") for hospital in region(name).hospitals]

    assert len({hospital.name for hospital in everywhere}) == len(everywhere)
    assert len({hospital.location for hospital in everywhere}) == len(everywhere)


def test_the_mdu_sector_answers_to_the_codes_on_the_form():
    codes = {hospitals("boston")[each].radio_id for each in sector("boston", "mdu")}

    assert codes == {"BID", "BBCM", "BWH", "CRN", "FLK", "MGH", "NEMC", "STE", "CAMB", "SMRV", "WHID"}


def test_the_city_is_the_mdu_hospitals_and_the_childrens_hospital():
    assert sector("boston", "city") == sector("boston", "mdu") | {"BCH"}
    assert hospitals("boston")["BCH"].children_only


def test_faulkner_is_not_among_bostons_level_one_centers():
    level_one = {hospital.id for hospital in region("boston").hospitals if hospital.trauma_level == 1}

    assert level_one == {"BID", "BMC", "BWH", "MGH", "TUFTS"}
    assert hospitals("boston")["FAULKNER"].trauma_level is None


def test_university_and_childrens_are_in_all_six_cincinnati_sectors():
    sectors = region("cincinnati").sectors

    assert sectors == ["central", "east", "northeast", "northwest", "south", "west"]
    assert set.intersection(*(sector("cincinnati", each) for each in sectors)) == {"UCMC", "CHMC"}


def test_christ_hospital_is_on_the_net_though_the_public_list_calls_it_special():
    assert sector("cincinnati", "central") == {"CHRI", "GSAM", "CHMC", "UCMC", "VETS"}
    assert all(hospital.radio_id for hospital in region("cincinnati").hospitals)
