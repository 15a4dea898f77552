"""The scene's positions and worksheets."""
