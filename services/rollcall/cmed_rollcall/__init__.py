"""Who has answered the alert, and what to do about those who have not."""
