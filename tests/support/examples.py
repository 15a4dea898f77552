"""Hypothesis, with the same examples at every run.

`EXAMPLES=500 pytest FILE` tries that many for each test instead, and new ones each time.
"""

import os
from functools import wraps
from unittest.mock import patch

from hypothesis import HealthCheck, Phase, given, settings
from hypothesis.internal.conjecture import providers
from hypothesis.internal.constants_ast import Constants

WANTED = int(os.environ.get("EXAMPLES", "0"))


def for_any(*, examples=60, **strategies):
    chosen = settings(
        max_examples=WANTED or examples,
        derandomize=not WANTED,
        phases=[Phase.generate],  # shrinking takes minutes where an example is a file or a request
        database=None,
        deadline=None,
        suppress_health_check=list(HealthCheck),
    )

    def decorate(test):
        tried = chosen(given(**strategies)(test))

        @wraps(tried)
        def repeatably(*arguments, **fixtures):
            # Hypothesis also draws on the literals of every module loaded, which depend on the tests that ran before.
            with patch.object(providers, "_get_local_constants", Constants):
                providers.CONSTANTS_CACHE.cache.clear()
                tried(*arguments, **fixtures)

        return tried if WANTED else repeatably

    return decorate
