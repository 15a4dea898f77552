SELECT incidents.seq, summary, last_at, purged, purged_at, looked_for
FROM incidents LEFT JOIN retention ON incident = id
WHERE ($1::bigint IS NULL OR incidents.seq < $1) AND summary ->> 'merged_into' IS NULL
ORDER BY incidents.seq DESC
LIMIT $2
