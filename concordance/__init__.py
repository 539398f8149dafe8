"""Vocabularies, and the concordances that translate a library's own terms. Knows no library."""

from metadata_tool.released import finder

finder.follow_moves(__name__)
