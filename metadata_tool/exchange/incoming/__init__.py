"""The way in. A delivery or a batch edit is matched, planned, committed, and perhaps undone."""
