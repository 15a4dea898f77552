"""The `cmed` command, the embedded servers, and the bundled regions and drills."""
