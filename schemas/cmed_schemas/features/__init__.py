"""Each feature's events, commands and views. A feature has the same name in its service, the console and the tests."""
