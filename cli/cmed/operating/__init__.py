"""What an operator does: clusters, links between regions, backups."""
