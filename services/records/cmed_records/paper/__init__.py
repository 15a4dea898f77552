"""A small layout engine. `blocks` says what is on a page, and only a worker imports the modules that draw it."""
