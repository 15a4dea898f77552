"""The scene's plan, which holds no name."""

from tests.services.gateway.access import READERS, by

TABLE = {
    "forecast": by(READERS),
    "scene-plan": by(READERS),
}
