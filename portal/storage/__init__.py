"""The installation's data as files: backups, restoring, and writing nothing by halves."""
