"""Forms, reports and evaluations."""
