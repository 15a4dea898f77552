-- Copies of the service that start together migrate one after another.
SELECT pg_advisory_xact_lock(hashtext('cmed.migrations'));
CREATE SCHEMA IF NOT EXISTS cmed;
CREATE TABLE IF NOT EXISTS cmed.migrations (name text PRIMARY KEY, applied timestamptz NOT NULL DEFAULT now());
