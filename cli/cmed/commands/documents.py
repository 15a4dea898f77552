"""`cmed openapi` and `cmed asyncapi`."""

import json

import typer


def openapi() -> None:
    """Print the HTTP API as OpenAPI 3.1."""
    from cmed_gateway import documents

    typer.echo(json.dumps(documents.openapi(), indent=2))


def asyncapi() -> None:
    """Print the events on the bus as AsyncAPI 3."""
    from cmed_gateway import documents

    typer.echo(json.dumps(documents.asyncapi(), indent=2))
