"""Classifications, their notations, and the ways from one to another."""
