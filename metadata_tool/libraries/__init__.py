"""Libraries, their members and their tokens."""
