import json
import shutil
import socket

from tests.support.api import Caller
from tests.support.center import Center
from tests.support.cluster import Cluster
from tests.support.waiting import until

NAMED = [{"category": "red", "name": "Test Patient"}]


def streams_on_disk(center):
    return {folder.name for folder in center.data.glob("nats/*/jetstream/*/streams/*")}


def test_a_center_with_no_majority_says_so_and_can_deliberately_go_on_alone(tmp_path):
    with Cluster(tmp_path) as cluster:
        north, desk = cluster.centers["north"], cluster.desks()["north"]
        incident = desk.declare(mode="actual")
        desk.send("record-departure", incident=incident, unit="7", hospital="MERCY", patients=NAMED)
        until(cluster.in_step)
        cluster.kill("east")
        cluster.kill("west")

        until(lambda: desk.get(f"/incidents/{incident}/trips")["stale_since"], "the board to show its age")
        assert desk.row(incident, "trips", "MERCY")["unit"] == "7"
        assert desk.attempt("acknowledge-alert", incident=incident, hospital="ALP").status == 503
        status = north.cmed("status")
        assert (status.returncode, "go-alone" in status.stdout) == (1, True)
        assert "already running" in north.cmed("cluster", "go-alone", "--the-others-are-gone").stderr

        north.stop()
        listen = json.loads((north.data / "network/cluster/cluster.json").read_text())["listen"]
        alone = north.cmed("cluster", "go-alone", "--the-others-are-gone")
        assert alone.returncode == 0, alone.stderr
        north.start()

        desk.send("acknowledge-alert", incident=incident, hospital="ALP")
        assert desk.row(incident, "trips", "MERCY")["patients"][0]["name"] == "Test Patient"
        with socket.socket() as old_peer:
            assert old_peer.connect_ex(("127.0.0.1", int(listen.rpartition(":")[2]))) != 0


def test_a_backup_becomes_a_cluster_in_which_a_center_can_be_replaced(tmp_path):
    with Center(tmp_path / "old") as old:
        token, incident = old.token(), old.caller().declare(mode="actual")
        old.caller().send("record-departure", incident=incident, unit="7", hospital="MERCY", patients=NAMED)
        trips = old.caller().rows(incident, "trips")
        assert old.cmed("backup", tmp_path / "backup.zip").returncode == 0

    with Cluster(tmp_path / "new") as cluster:
        cluster.token = token
        restored = cluster.centers["east"].cmed("restore", tmp_path / "backup.zip")
        assert restored.returncode == 0, restored.stderr
        for center in cluster.centers.values():
            until(lambda center=center: center.output.count("is ready at") == 2, "the services to start again")
            assert Caller(center.url, token).rows(incident, "trips") == trips

        until(cluster.in_step)
        west = cluster.centers["west"]
        west.stop()
        assert "is not alone" in west.cmed("cluster", "go-alone", "--the-others-are-gone").stderr
        shutil.rmtree(west.data / "nats")
        west.start()
        until(cluster.in_step)
        assert streams_on_disk(west) == streams_on_disk(cluster.centers["east"]) != set()
        cluster.kill("north")

        desk = Caller(west.url, token)
        until(lambda: desk.attempt("acknowledge-alert", incident=incident, hospital="ALP").status == 200, "a write")
        path = f"/api/v1/incidents/{incident}/trips"
        # The private stream chooses its own leader, and a view has no names until it has one.
        until(lambda: (reply := desk.call("GET", path)).status == 200 and reply.ok["items"] == trips, "the same trips")
