"""The way to every command's control, and the incidents in which each is on the screen."""
