INSERT INTO incidents (id, seq, declared_at, status, mode, type, place, summary)
VALUES ($1, $2, $3, $4, $5, $6, $7, $8)
ON CONFLICT (id) DO UPDATE
SET status = excluded.status, mode = excluded.mode, type = excluded.type, place = excluded.place, summary = excluded.summary
