"""What lets all apps work alike, and fast, on SQLite and PostgreSQL."""
