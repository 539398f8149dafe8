"""Title records in the tool, their way to the DNB, and BAFO's copies and loans."""
