INSERT INTO retention (incident, seq, last_at, purged)
VALUES ($1, $2, $3, $4)
ON CONFLICT (incident) DO UPDATE SET seq = excluded.seq, last_at = excluded.last_at, purged = excluded.purged
