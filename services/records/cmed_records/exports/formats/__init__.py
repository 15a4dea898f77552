"""Each file that an incident can be exported as. A module here adds its own with `@export`."""
