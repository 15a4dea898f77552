import pytest

from tests.deploy import compose


@pytest.fixture
def env(tmp_path):
    return compose.make_env(tmp_path)


@pytest.fixture
def containers(env):
    return compose.containers(env)
