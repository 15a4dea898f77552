"""Putting things right."""

from tests.services.gateway.access import DISPATCH, OWN_HOSPITAL, by


def voided(stage):
    return stage.send("void-entry", entry=stage.walk_ins()["id"])["data"]["entry"]


def closed(stage):
    stage.send("close-incident", reason="By mistake")
    return stage.incident


def another(stage):
    return stage.dispatcher.declare(speed=0.1)


TABLE = {
    "cancel-incident": by(DISPATCH, reason="A film set"),
    "keep-apart": by(DISPATCH, other=another),
    "merge-incidents": by(DISPATCH, into=another),
    "reclassify-incident": by(DISPATCH, mode="test"),
    "reopen-incident": by(DISPATCH, incident=closed, reason="By mistake"),
    "restore-entry": by(OWN_HOSPITAL, entry=voided),
}
