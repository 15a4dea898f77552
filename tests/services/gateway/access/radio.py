"""The radio. The center under test has none, so whoever is let in finds no channel and nothing heard."""

from tests.services.gateway.access import DISPATCH, LINKS, READERS, SCENE, by


def first_line(stage):
    return stage.dispatcher.rows(stage.incident, "radio")[0]["id"]


TABLE = {
    "accept-heard": by(DISPATCH, gets=404, heard="nothing"),
    "dismiss-heard": by(DISPATCH, gets=404, heard="nothing"),
    "mark-line-read": by(DISPATCH, line=first_line),
    "repeat-line": by(DISPATCH, gets=409, line=first_line),
    "skip-line": by(DISPATCH, line=first_line),
    "switch-radio": by(DISPATCH, to="held"),
    "radio-channels": by(DISPATCH),
    "radio-live": by(SCENE - LINKS, gets=404, channel="main"),
    "radio-queue": by(READERS),
    "radio-recording": by(SCENE - LINKS, gets=404, entry="nothing"),
}
