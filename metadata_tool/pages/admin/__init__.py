"""The central office's pages: the Django admin."""
