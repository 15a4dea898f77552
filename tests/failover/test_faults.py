import copy

import pytest

from tests.support.cluster import Cluster
from tests.support.faults import faults_in, histories, persistent_desks, run_faults
from tests.support.waiting import until


@pytest.fixture(scope="module")
def outcome(tmp_path_factory):
    with Cluster(tmp_path_factory.mktemp("cluster")) as cluster:
        run = run_faults(cluster, seed=1, rounds=1)
        desk = persistent_desks(cluster)["north"]
        until(lambda: {row["state"] for row in desk.rows(run.incident, "roll-call")} == {"phone"}, "the deadlines")
        desk.send("close-incident", incident=run.incident, reason="The run is over")
        return run, histories(cluster, run.incident)


def test_nothing_acknowledged_is_lost_or_doubled_and_all_boards_agree(outcome):
    run, seen = outcome

    assert {fault for fault, *_ in run.outages} == {"kill", "freeze", "cut"}
    assert list(faults_in(run.acknowledged, seen)) == []


def test_each_deadline_fired_once(outcome):
    types = [event["type"] for event in outcome[1]["west"]["events"]]

    assert (types.count("hospital.recalled"), types.count("hospital.silent")) == (5, 5)


@pytest.mark.parametrize(
    ("plant", "found"),
    [
        (lambda history, event: history["events"].remove(event), "east lost"),
        (lambda history, event: history["events"].append(event | {"id": "another"}), "twice"),
        (lambda history, _: history["trips"].pop(), "east differs in trips"),
    ],
)
def test_the_check_fails_when_a_fault_is_planted(outcome, plant, found):
    run, seen = outcome[0], copy.deepcopy(outcome[1])
    plant(seen["east"], next(each for each in seen["east"]["events"] if each["id"] == run.acknowledged[0].event))

    assert any(found in fault for fault in faults_in(run.acknowledged, seen))
