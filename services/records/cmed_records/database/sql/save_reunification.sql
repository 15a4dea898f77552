UPDATE retention SET purged_at = $2, looked_for = $3 WHERE incident = $1
