"""Reading the files of authority records, classifications and their mappings."""
