"""What each record would do to the catalogue. Nothing is written here."""
