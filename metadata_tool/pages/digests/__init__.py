"""The page on which a member chooses their digest, and the way in from its links."""
