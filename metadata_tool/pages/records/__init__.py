"""The pages for one record and for lists of them, for resources and publications alike."""
