"""Commands, events, views and the region file, as Pydantic models. No I/O.

Importing the package fills the catalogues in `messages`, from which the routes and the API documents are made.
"""

from cmed_schemas import accounts, advice, capacity, history, incidents, radio, region, roll_call, trips

__all__ = ["accounts", "advice", "capacity", "history", "incidents", "radio", "region", "roll_call", "trips"]
