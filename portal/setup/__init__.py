"""From an empty installation to one that libraries can use: the first account, and the checklist."""
