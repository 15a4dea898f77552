import pytest

from tests.support import containers
from tests.support.centre import Centre
from tests.support.desk import Desk


def pytest_addoption(parser):
    parser.addoption("--containers", action="store_true", help="run NATS and PostgreSQL in Docker containers")


def pytest_configure(config):
    containers.wanted = config.getoption("--containers")


@pytest.fixture(scope="session")
def centre(tmp_path_factory):
    """One centre on the region Riverton, shared by many tests. Use drills on it, and neither stop nor change it."""
    with Centre(tmp_path_factory.mktemp("centre")) as running:
        yield running


@pytest.fixture
def own_centre(tmp_path):
    """A centre for one test, to stop, restart or run actual incidents on."""
    with Centre(tmp_path) as running:
        yield running


@pytest.fixture
def dispatcher(centre):
    return centre.caller()


@pytest.fixture
def desk():
    """Riverton's rules, with no server."""
    return Desk()


@pytest.fixture
def board(desk):
    """An actual incident at that desk."""
    return desk.declare()
