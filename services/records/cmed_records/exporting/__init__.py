"""How an export is registered, offered and made. The exports themselves are in `cmed_records.exports`."""
