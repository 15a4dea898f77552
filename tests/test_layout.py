"""A feature has one name in every layer."""

import pkgutil
import re
from graphlib import TopologicalSorter
from pathlib import Path

import pytest

from cmed_schemas import features
from cmed_schemas.messages import COMMANDS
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


CONSOLE = sorted((ROOT / "console/src/features").iterdir())


def test_a_folder_of_the_console_is_a_feature_and_has_the_controls_of_its_own_commands():
    listed = {
        (name, path.parent.name)
        for path in ROOT.glob("console/src/features/*/feature.tsx")
        for name in re.findall(r'"([a-z-]+)":', path.read_text())
        if name in COMMANDS
    }

    assert {each.name for each in CONSOLE} <= FEATURES
    assert ("request-standby", "roll_call") in listed
    assert {(name, folder) for name, folder in listed if feature_of(COMMANDS[name]) != folder} == set()


def test_the_consoles_features_import_each_other_in_one_direction():
    imports = {
        folder.name: {name for path in folder.glob("*.ts*") for name in re.findall(r'"\.\./(\w+)/', path.read_text())}
        for folder in CONSOLE
    }

    order = list(TopologicalSorter(imports).static_order())

    assert order.index("advice") < order.index("trips")
