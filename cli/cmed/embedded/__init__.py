"""The NATS and PostgreSQL servers that `cmed up` brings with it."""
