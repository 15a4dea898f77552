import pytest

from cmed_schemas.access import Account, Role
from tests.support.desk import Desk

HALIFAX = {"text": "Rail crossing, Halifax", "lat": 41.99, "lon": -70.86}


def control_point(district):
    return Account(name=district, role=Role.CONTROL_POINT, district=district)


@pytest.fixture
def desk():
    return Desk("southeast-ma")


@pytest.fixture
def board(desk):
    return desk.declare(location=HALIFAX, patients=180)
