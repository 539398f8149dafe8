"""The pages for delivering a file and for batch edits."""
