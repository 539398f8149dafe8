"""The pages for proposed corrections."""
