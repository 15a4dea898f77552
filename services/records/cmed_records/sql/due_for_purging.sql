-- A neighbour's incident may have closed long after this region's last entry in it.
SELECT incident, retention.seq
FROM retention JOIN incidents ON id = incident
WHERE NOT purged AND status = 'closed' AND last_at <= $1 AND (summary ->> 'closed_at')::timestamptz <= $1
  AND summary ->> 'merged_into' IS NULL  -- it is purged with the one that it is part of
ORDER BY last_at
LIMIT 100
