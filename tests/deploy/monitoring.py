"""The alert rules and the dashboards' queries."""

import json

import yaml

from tests.deploy.compose import ROOT

PROMETHEUS = ROOT / "deploy/prometheus"


def alerts():
    files = (yaml.safe_load(path.read_text()) for path in PROMETHEUS.glob("rules/*.yml"))
    return {rule["alert"]: rule for file in files for group in file["groups"] for rule in group["rules"]}


def panels():
    paths = (ROOT / "deploy/grafana/dashboards").glob("*.json")
    return [panel for path in paths for panel in json.loads(path.read_text())["panels"]]


def queries():
    return [target["expr"] for panel in panels() for target in panel["targets"]]
