SELECT body
FROM cmed_kept.events AS kept
WHERE NOT EXISTS (SELECT FROM cmed.events WHERE md5(events.body) = md5(kept.body))
ORDER BY kept, seq
