SELECT seq, region, key, type, body
FROM events
WHERE key = ANY($1) AND type LIKE 'incident.%'
ORDER BY seq
