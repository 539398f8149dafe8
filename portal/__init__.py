"""The site: settings, root URLs and the command line."""

import metadata_tool.released  # noqa: F401 - for the released paths of this package's modules
