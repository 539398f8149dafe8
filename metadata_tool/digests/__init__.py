"""One e-mail for each member who wants it, with what is new among the things that need attention."""
