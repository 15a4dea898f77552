"""NATS and PostgreSQL in containers, used in place of the embedded ones by `pytest --containers`."""

from contextlib import ExitStack, contextmanager

NATS_IMAGE = "nats:2.15-alpine"
POSTGRES_IMAGE = "postgres:18-alpine"

wanted = False


@contextmanager
def servers(unless=()):
    """Gives the settings that name new servers, less those in `unless`; none unless containers were asked for."""
    settings = {}
    with ExitStack() as running:
        if wanted and "CMED_NATS_URL" not in unless:
            from testcontainers.nats import NatsContainer

            settings["CMED_NATS_URL"] = running.enter_context(NatsContainer(NATS_IMAGE).with_command("-js")).nats_uri()
        if wanted and "CMED_DATABASE_URL" not in unless:
            from testcontainers.postgres import PostgresContainer

            postgres = running.enter_context(PostgresContainer(POSTGRES_IMAGE, driver=None))
            settings["CMED_DATABASE_URL"] = postgres.get_connection_url()
        yield settings
