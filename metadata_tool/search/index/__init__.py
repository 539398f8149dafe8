"""What the index keeps: cards to filter and sort by, and tokens to find them by."""
