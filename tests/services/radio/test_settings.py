import pytest
from pydantic import ValidationError

from cmed_core.settings import Settings
from cmed_schemas.features.radio.settings import Gateway, RadioSettings
from cmed_schemas.problems import Invalid
from tests.support.desk import Desk


@pytest.mark.parametrize(
    ("url", "fault"),
    [
        ("sip://127.0.0.1:1?listen=2", "scheme"),
        ("rtp://127.0.0.1:1", "listen"),
        ("rtp://127.0.0.1?listen=2", "port"),
        ("rtp://127.0.0.1:99999?listen=2", "should be like"),
        ("rtp://127.0.0.1:1?listen=2&gian=3", "has no option gian"),
    ],
)
def test_a_wrong_url_is_refused_with_its_fault(url, fault):
    with pytest.raises(ValidationError, match=fault):
        Settings(radio_url=url)


def test_the_setting_replaces_the_first_channels_gateways():
    radio = RadioSettings(channels=[{"id": "a", "url": "rtp://127.0.0.1:1?listen=2"}, {"id": "b"}])

    first, second = radio.lineup(Settings(radio_url="usrp://[::1]:3?listen=4, rtp://127.0.0.1:5?listen=6").radio_url)

    assert (first.id, Gateway.at(first.url).host, len(first.backups), second.url) == ("a", "::1", 1, None)


@pytest.mark.parametrize(
    ("hospitals", "fault"),
    [
        ({"MERCI": {"code": 11}}, "Did you mean MERCY"),
        ({"MERCY": {"code": 11}, "ALP": {"code": 11}}, "already belongs to MERCY"),
        ({"MERCY": {"code": 11}, "ALP": {"code": 112}}, "should have 2 digits"),
        ({"MERCY": {"units": "0x10"}, "ALP": {"units": [16]}}, "already belongs to MERCY"),
        ({"MERCY": {"channel": "north"}}, "not among the channels"),
    ],
)
def test_a_region_file_in_which_an_answer_could_be_anyones_is_refused(hospitals, fault):
    with pytest.raises(Invalid, match=fault):
        Desk(radio={"hospitals": hospitals})
