-- The records of one kind that have ended and are not purged, oldest first.
-- A neighbor's incident may have closed long after this region's last entry in it.
SELECT incident AS key, retention.seq, greatest(last_at, (summary ->> 'closed_at')::timestamptz) AS ended
FROM retention LEFT JOIN incidents ON id = incident
WHERE NOT purged AND CASE
    WHEN strpos(incident, ':') > 0 THEN split_part(incident, ':', 1) = $1
    -- One that was merged is purged with the one that it is part of.
    ELSE $1 = 'incident' AND status = 'closed' AND summary ->> 'merged_into' IS NULL
END
ORDER BY ended
LIMIT $2
