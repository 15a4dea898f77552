"""What `head_start` imports once, before it forks."""

import gc
import importlib

from cmed.assembly import PACKAGES
from cmed_schemas.messages import COMMANDS, EVENTS, ROUTES

_CLI = ["cmed.main", "cmed.centre", "cmed.local", "cmed.drill.player", "cmed.terminal.narration"]
for _name in (*_CLI, *(f"{package}.service" for package in PACKAGES.values())):
    importlib.import_module(_name)
for _model in (*COMMANDS.values(), *EVENTS.values(), *ROUTES.values(), *(q.route.answer for q in ROUTES.values())):
    _model.model_rebuild()
gc.freeze()
