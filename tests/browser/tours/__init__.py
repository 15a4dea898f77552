"""The tour's parts for each feature. A module here lists its `PARTS`, and may have a `region()` and `PICTURES`."""
