"""Where a library arranges its portal: subjects, collections, top picks and hidden resources."""
