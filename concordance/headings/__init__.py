"""The authority file, and the subject chains that are made of its headings."""
