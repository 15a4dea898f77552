-- How far the patients have been indexed. It follows `progress`, and is locked in the same way.
CREATE TABLE patients_progress (
    only_row boolean PRIMARY KEY DEFAULT true CHECK (only_row),
    seq bigint NOT NULL DEFAULT 0
);
INSERT INTO patients_progress DEFAULT VALUES;

-- The only table that holds private texts: names and descriptions, in `findable`, and hashes of them, in `keys`.
CREATE TABLE patients (
    incident text NOT NULL,
    id text NOT NULL,
    actual boolean NOT NULL,
    declared_at timestamptz NOT NULL,
    version text NOT NULL,
    keys integer[] NOT NULL,
    findable text NOT NULL,
    PRIMARY KEY (incident, id)
);
CREATE INDEX patients_by_key ON patients USING gin (keys) WITH (fastupdate = off);
-- ANALYZE would copy samples into pg_statistic, where a purge does not reach.
ALTER TABLE patients ALTER keys SET STATISTICS 0, ALTER findable SET STATISTICS 0;

-- This region's last entry in each incident, from which the retention time runs.
CREATE TABLE retention (
    incident text PRIMARY KEY,
    seq bigint NOT NULL,
    last_at timestamptz NOT NULL,
    purged boolean NOT NULL
);
CREATE INDEX retention_unpurged ON retention (last_at) WHERE NOT purged;
