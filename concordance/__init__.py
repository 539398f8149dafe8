"""Vocabularies, and the concordances that translate a library's own terms. Knows no library."""
