-- For each record with events in a range: this region's last, and whether any could change a patient.
SELECT key, max(seq) FILTER (WHERE region = $3) AS seq, bool_or(type = ANY($4)) AS about_people
FROM events
WHERE seq > $1 AND seq <= $2
GROUP BY key
