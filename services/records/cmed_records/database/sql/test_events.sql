SELECT seq, region, key, type, body
FROM events
WHERE type NOT LIKE 'notices.%' AND key IN (
    SELECT id
    FROM incidents
    WHERE mode = 'test' AND status = 'closed'
      AND summary ->> 'cancelled' IS DISTINCT FROM 'true' AND summary ->> 'merged_into' IS NULL
    ORDER BY declared_at DESC
    LIMIT $1
)
ORDER BY seq
