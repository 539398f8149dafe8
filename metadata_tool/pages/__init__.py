"""All that a librarian sees. A view parses, calls the domain and renders; no rule lives here."""
