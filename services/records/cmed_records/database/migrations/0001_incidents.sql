-- How far the log has been copied. It has one row, which copies of the service lock in turn.
CREATE TABLE progress (
    only_row boolean PRIMARY KEY DEFAULT true CHECK (only_row),
    region text,
    seq bigint NOT NULL DEFAULT 0
);
INSERT INTO progress DEFAULT VALUES;

-- The body is kept as it was written, so that these rows can stand in for a log that was lost.
CREATE TABLE events (
    seq bigint PRIMARY KEY,
    region text NOT NULL,
    key text NOT NULL,
    type text NOT NULL,
    hospital text,
    body bytea NOT NULL
);
CREATE INDEX events_by_key ON events (key, type, seq);
CREATE INDEX events_by_hospital ON events (hospital, key) WHERE hospital IS NOT NULL;

CREATE TABLE incidents (
    id text PRIMARY KEY,
    seq bigint NOT NULL UNIQUE,
    declared_at timestamptz NOT NULL,
    status text NOT NULL,
    mode text NOT NULL,
    type text NOT NULL,
    place text NOT NULL,
    summary jsonb NOT NULL
);
CREATE INDEX incidents_by_time ON incidents (declared_at, seq);
