"""Whether two descriptions with different addresses are one database, by name, provider and text."""
