-- In a schema of its own, so that rebuilding the records does not lose these.
CREATE SCHEMA IF NOT EXISTS cmed_kept;
CREATE TABLE IF NOT EXISTS cmed_kept.events (kept timestamptz NOT NULL, seq bigint NOT NULL, body bytea NOT NULL);
-- A log with no incident, such as a new center's before a restore, leaves nothing worth keeping.
INSERT INTO cmed_kept.events SELECT now(), seq, body FROM events WHERE EXISTS (SELECT FROM incidents);
DELETE FROM events;
DELETE FROM incidents;
UPDATE progress SET seq = 0;
DELETE FROM patients;
DELETE FROM retention;
UPDATE patients_progress SET seq = 0;
