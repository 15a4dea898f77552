ALTER TABLE retention
    -- The last purge. Unlike `purged`, it stays when more is entered.
    ADD COLUMN purged_at timestamptz,
    -- How many of those whom families ask after have not been found.
    ADD COLUMN looked_for integer NOT NULL DEFAULT 0;

-- Names and descriptions are filed under other terms, so everybody is filed again.
UPDATE patients_progress SET seq = 0;
TRUNCATE patients;
