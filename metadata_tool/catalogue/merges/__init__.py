"""Two entries for one resource: finding them, merging them, and undoing that."""
