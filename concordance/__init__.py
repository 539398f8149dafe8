"""Vocabularies, and the concordances that translate a library's own terms. Knows no library."""

import metadata_tool.released  # noqa: F401 - for the released paths of this package's modules
