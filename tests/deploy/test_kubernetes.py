from urllib.parse import urlsplit

import pytest

from cmed.assembly import PACKAGES
from cmed_core.settings import Settings
from cmed_schemas.features.radio.settings import Gateway
from tests.deploy import compose, manifests
from tests.deploy.manifests import CENTERS, container, launch, named, pods, selected
from tests.deploy.programs import complaints

each_overlay = pytest.mark.parametrize("overlay", CENTERS)


@pytest.mark.parametrize("overlay", [*CENTERS, "one-centre-radio"])
def test_the_manifests_pass_their_schemas(overlay, tmp_path):
    (tmp_path / "built.yaml").write_text(manifests.text(overlay))

    assert complaints("kubernetes-validate", "--strict", tmp_path / "built.yaml") == ""


def test_a_misspelled_manifest_does_not(tmp_path):
    (tmp_path / "built.yaml").write_text(manifests.text("one-centre").replace("livenessProbe", "lifeProbe"))

    assert "lifeProbe" in complaints("kubernetes-validate", "--strict", tmp_path / "built.yaml")


@each_overlay
def test_every_center_runs_every_service(overlay):
    launches = [launch(overlay, name) for name in named(overlay, "Deployment")]

    assert sorted((env["CMED_CENTER"], *arguments) for arguments, env in launches) == sorted(
        (center, "serve", service) for center in CENTERS[overlay] for service in PACKAGES
    )


@each_overlay
def test_each_center_has_valid_settings_that_lead_to_its_own_servers(overlay, monkeypatch):
    def behind(url):
        return selected(overlay, named(overlay, "Service")[urlsplit(url).hostname]["spec"]["selector"])

    for center in CENTERS[overlay]:
        given = {name: value for name, value in launch(overlay, f"cmed-records-{center}")[1].items() if "CMED_" in name}
        for name, value in given.items():
            monkeypatch.setenv(name, value)
        settings = Settings()

        assert {f"CMED_{name.upper()}" for name in settings.model_fields_set} == set(given)
        assert settings.replicas == len(CENTERS[overlay])
        assert settings.public_url in (settings.center_urls or ["https://cmed.example.org"])
        assert behind(settings.database_url) == {f"postgres-{center}"}
        assert [*map(behind, settings.nats_url)] == [{f"nats-{center}"}, {f"nats-{each}" for each in CENTERS[overlay]}]


def test_each_center_keeps_to_a_zone_of_its_own():
    places = {
        (pod["metadata"]["labels"]["cmed/centre"], pod["spec"]["nodeSelector"]["topology.kubernetes.io/zone"])
        for pod in pods("three-zones").values()
    }

    assert len(places) == len({zone for _, zone in places}) == 3


@each_overlay
def test_a_service_that_loses_the_majority_is_neither_restarted_nor_hidden(overlay):
    for name in named(overlay, "Deployment"):
        probes = (container(overlay, name)[f"{kind}Probe"] for kind in ("startup", "readiness", "liveness"))

        assert [probe["httpGet"]["path"] for probe in probes] == ["/readyz", "/healthz", "/healthz"]


@each_overlay
def test_copies_of_a_service_are_spread_and_are_not_evicted_together(overlay):
    budgets = named(overlay, "PodDisruptionBudget")
    for name, deployment in named(overlay, "Deployment").items():
        [spread] = pods(overlay)[name]["spec"]["topologySpreadConstraints"]

        assert selected(overlay, spread["labelSelector"]["matchLabels"]) == {name}
        assert selected(overlay, budgets[name]["spec"]["selector"]["matchLabels"]) == {name}
        assert budgets[name]["spec"]["maxUnavailable"] < deployment["spec"]["replicas"]


def test_draining_leaves_the_log_a_majority():
    budget = named("three-zones", "PodDisruptionBudget")["nats"]["spec"]

    assert selected("three-zones", budget["selector"]["matchLabels"]) == {"nats-a", "nats-b", "nats-c"}
    assert budget["minAvailable"] == 2


@each_overlay
def test_every_pod_is_confined_and_takes_its_passwords_by_reference(overlay):
    assert named(overlay, "Secret") == {}
    for name, pod in pods(overlay).items():
        given = container(overlay, name)

        assert pod["spec"]["securityContext"]["runAsNonRoot"]
        assert given["securityContext"]["readOnlyRootFilesystem"]
        assert given["resources"]["limits"]["memory"]
        assert {next(iter(each["valueFrom"])) for each in given["env"] if "PASSWORD" in each["name"]} == {
            "secretKeyRef"
        }


def test_the_network_policies_admit_only_the_pods_that_need_each_server():
    overlay = "one-centre"
    policies = [policy["spec"] for policy in named(overlay, "NetworkPolicy").values()]
    admitted = {
        (source, target, port["port"])
        for policy in policies
        for rule in policy.get("ingress", [])
        for target in selected(overlay, policy["podSelector"]["matchLabels"])
        for peer in rule["from"]
        if "podSelector" in peer
        for source in selected(overlay, peer["podSelector"]["matchLabels"])
        for port in rule["ports"]
    }

    assert {"podSelector": {}, "policyTypes": ["Ingress"]} in policies
    assert admitted == {(f"cmed-{service}-main", "nats-main", 4222) for service in PACKAGES} | {
        ("cmed-records-main", "postgres-main", 5432),
        ("nats-main", "nats-main", 6222),
    }


@each_overlay
def test_kubernetes_and_compose_run_the_same_images(overlay, containers):
    wanted = [containers["nats"], containers["postgres"], *compose.ours(containers).values()]

    assert {container(overlay, name)["image"] for name in pods(overlay)} == {each["image"] for each in wanted}


def test_the_radio_gateway_alone_is_let_in_to_the_one_bridge_at_the_port_where_it_listens():
    overlay, bridge = "one-centre-radio", "cmed-radio-bridge-main"
    gateway = Gateway.at(launch(overlay, bridge)[1]["CMED_RADIO_URL"])
    service, policy = (named(overlay, kind)["radio"]["spec"] for kind in ("Service", "NetworkPolicy"))

    assert selected(overlay, service["selector"]) == selected(overlay, policy["podSelector"]["matchLabels"]) == {bridge}
    assert named(overlay, "Deployment")[bridge]["spec"]["replicas"] == 1
    assert [(each["protocol"], each["port"]) for each in service["ports"]] == [("UDP", gateway.listen)]
    assert policy["ingress"] == [
        {"from": [{"ipBlock": {"cidr": f"{gateway.host}/32"}}], "ports": [{"protocol": "UDP", "port": gateway.listen}]}
    ]
