"""The site: settings, root URLs and the command line."""

from metadata_tool.released import finder

finder.follow_moves(__name__)
