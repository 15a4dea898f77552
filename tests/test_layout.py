"""A feature has one name in every layer."""

import pkgutil
from pathlib import Path

import pytest

from cmed_schemas import features
from tests.support.desk import SERVICES

ROOT = Path(__file__).parents[1]
FEATURES = {each.name for each in pkgutil.iter_modules(features.__path__)}


def feature_of(kind):
    return kind.__module__.split(".")[2]


@pytest.mark.parametrize(
    "service", [each for each in SERVICES if each.name != "radio-bridge"], ids=lambda each: each.name
)
def test_a_rule_is_under_the_name_of_its_commands_feature(service):
    places = {
        kind.request_name: (feature_of(kind), rule.decide.__module__.split(".")[1])
        for kind, rule in service.rules.items()
    }

    assert {name: both for name, both in places.items() if len(set(both)) > 1} == {}


@pytest.mark.parametrize("package", sorted(ROOT.glob("services/*/cmed_*")), ids=lambda each: each.name)
def test_a_service_holds_only_features_and_its_wiring(package):
    own = {"cmed_records": {"database", "workers"}}.get(package.name, set())
    held = {each.name for each in pkgutil.iter_modules([package])}

    # All of the radio bridge is the feature `radio`, and the gateway serves every feature.
    assert package.name in {"cmed_radio", "cmed_gateway"} or held - FEATURES == {"service", *own}
