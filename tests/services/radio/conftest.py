import os
import shutil
from contextlib import ExitStack, closing

import pytest

from tests.services.radio.virtual import Air, VirtualLoop


@pytest.fixture
def make_air():
    with ExitStack() as stack:

        def make(*arguments, **settings):
            loop = stack.enter_context(closing(VirtualLoop()))
            return stack.enter_context(closing(Air(loop, *arguments, **settings)))

        yield make


@pytest.fixture
def air(make_air):
    """Riverton's channel, on which nobody answers unless the test does."""
    return make_air()


def _program(name):
    if not (path := shutil.which(name)):
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)(f"{name} is not installed")
    return path


@pytest.fixture
def ffmpeg():
    return [_program("ffmpeg"), "-nostdin", "-loglevel", "error"]


@pytest.fixture
def multimon():
    return _program("multimon-ng")
