"""The page on which managers set their library's details and its face."""
