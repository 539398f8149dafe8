"""The site: settings, root URLs and the command line."""
