SELECT seq, summary
FROM incidents
WHERE ($1::text IS NULL OR status = $1)
  AND ($2::text IS NULL OR mode = $2)
  AND ($3::text IS NULL OR type = $3)
  AND ($4::text IS NULL OR strpos(place, $4) > 0)
  AND ($5::text IS NULL OR id IN (SELECT key FROM events WHERE hospital = $5))
  AND ($6::timestamptz IS NULL OR declared_at >= $6)
  AND ($7::timestamptz IS NULL OR declared_at < $7)
  AND ($8::bigint IS NULL OR (declared_at, seq) < (SELECT declared_at, seq FROM incidents WHERE seq = $8))
ORDER BY declared_at DESC, seq DESC
LIMIT $9
