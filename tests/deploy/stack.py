"""What the compose file describes, as processes on loopback: NATS, PostgreSQL, and copies of each service."""

import asyncio
import json
import math
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from urllib.parse import urlencode, urlsplit

import asyncpg
import yaml

from cmed.embedded.postgres import PostgresServer
from tests.deploy import compose, programs
from tests.deploy.monitoring import PROMETHEUS
from tests.support.api import Caller
from tests.support.center import CMED, run_cmed, spare_port

COPIES = 2


@dataclass
class Stack:
    copies: dict[str, list[programs.Server]]
    settings: dict[str, list[dict[str, str]]]

    def exec(self, service, *arguments):
        """As `docker compose exec SERVICE cmed ...` does."""
        return run_cmed(*arguments, **self.settings[service][0])


@contextmanager
def _postgres(container, folder):
    """Gives the address of a server with the user, password and database that the image would make."""
    user, password = (container["environment"][f"POSTGRES_{name}"] for name in ("USER", "PASSWORD"))
    server = PostgresServer(folder)

    async def start():
        await server.__aenter__()
        connection = await asyncpg.connect(server.url)
        await connection.execute(f"ALTER ROLE {user} PASSWORD '{password}'")
        await connection.close()

    with asyncio.Runner() as runner:
        try:
            runner.run(start())
            yield f"127.0.0.1:{urlsplit(server.url).port}"
        finally:
            runner.run(server.__aexit__(None, None, None))


@contextmanager
def running(folder):
    """Only addresses differ from the file."""
    containers, bus, stack = compose.containers(compose.make_env(folder)), spare_port(), Stack({}, {})
    with ExitStack() as started:
        nats = containers["nats"]
        started.enter_context(programs.nats(nats["command"], nats["environment"], folder, bus)).wait_for("/healthz")
        database = started.enter_context(_postgres(containers["postgres"], folder / "postgres"))
        for name, container in compose.ours(containers).items():
            for copy in range(COPIES):
                port = spare_port()
                settings = {
                    key: str(value).replace("@nats:4222", f"@127.0.0.1:{bus}").replace("@postgres:5432", f"@{database}")
                    for key, value in container["environment"].items()
                } | {"CMED_PORT": str(port)}
                server = programs.serving([*CMED, *container["command"]], port, folder / f"{name}-{copy}.log", settings)
                stack.copies.setdefault(name, []).append(started.enter_context(server))
                stack.settings.setdefault(name, []).append(settings)
        for copies in stack.copies.values():
            for server in copies:
                server.wait_for("/readyz")
        yield stack


class Prometheus:
    def __init__(self, url):
        self._caller = Caller(url)

    def query(self, expression):
        """Each series that has a number, as its labels and that number."""
        result = self._caller.get(f"/query?{urlencode({'query': expression})}")["data"]["result"]
        series = [(each["metric"], float(each["value"][1])) for each in result]
        return [(labels, value) for labels, value in series if not math.isnan(value)]

    def rules(self):
        return {rule["name"]: rule for group in self._caller.get("/rules")["data"]["groups"] for rule in group["rules"]}


@contextmanager
def scraping(stack, folder):
    """The real Prometheus on Compose's configuration, in more of a hurry, and told what DNS would have answered."""
    configuration, port = yaml.safe_load((PROMETHEUS / "prometheus.yml").read_text()), spare_port()
    configuration["global"] = {"scrape_interval": "2s", "evaluation_interval": "2s"}
    configuration["rule_files"] = [str(PROMETHEUS / pattern) for pattern in configuration["rule_files"]]
    [job] = configuration["scrape_configs"]
    job["static_configs"] = [
        {"targets": [urlsplit(copy.url).netloc for copy in stack.copies[name]], "labels": {"__meta_dns_name": name}}
        for name in job.pop("dns_sd_configs")[0]["names"]
    ]
    (folder / "prometheus.yml").write_text(json.dumps(configuration))
    command = [
        programs.find("prometheus"),
        f"--config.file={folder / 'prometheus.yml'}",
        f"--storage.tsdb.path={folder / 'metrics'}",
        f"--web.listen-address=127.0.0.1:{port}",
    ]
    with programs.serving(command, port, folder / "prometheus.log", {}) as server:
        server.wait_for("/-/ready")
        yield Prometheus(server.url)
