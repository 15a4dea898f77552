SELECT seq, region, key, type, body
FROM events
WHERE key IN (SELECT id FROM incidents WHERE mode = 'test' AND status = 'closed' ORDER BY declared_at DESC LIMIT $1)
  AND type NOT LIKE 'notices.%'
ORDER BY seq
