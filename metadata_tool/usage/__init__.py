"""How often readers follow a library's links: counting clicks, and the figures that librarians get."""
