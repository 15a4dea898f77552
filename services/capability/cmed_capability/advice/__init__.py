"""Where a load should go, and the plan for everyone who still waits."""
