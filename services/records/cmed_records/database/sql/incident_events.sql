SELECT seq, region, key, type, body
FROM events
WHERE (key = ANY($1) AND (type LIKE 'incident.%' OR type LIKE 'aid.%' OR type = 'base.activated')) OR key LIKE 'merges:%'
ORDER BY seq
