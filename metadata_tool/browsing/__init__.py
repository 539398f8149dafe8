"""What a portal offers its readers, and how a library arranges it."""
