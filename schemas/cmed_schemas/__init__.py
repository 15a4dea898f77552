"""Commands, events, views and the region file, as Pydantic models. No I/O.

Importing the package fills the catalogs in `messages`, from which the routes and the API documents are made.
"""

import importlib
import pkgutil

from cmed_schemas import features
from cmed_schemas.former_names import keep_working

for _module in pkgutil.walk_packages(features.__path__, f"{features.__name__}."):
    importlib.import_module(_module.name)
keep_working(__name__)
