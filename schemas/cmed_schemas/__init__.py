"""Commands, events, views and the region file, as Pydantic models. No I/O.

Importing the package fills the catalogues in `messages`, from which the routes and the API documents are made.
"""

import importlib
import pkgutil

for _module in pkgutil.iter_modules(__path__):
    importlib.import_module(f"{__name__}.{_module.name}")
