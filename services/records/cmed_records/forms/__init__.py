"""The forms. Each is a function from a `Source` to sheets, and is blank when the source has no incident."""
