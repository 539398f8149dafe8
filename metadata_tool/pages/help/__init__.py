"""The librarians' manual: the Markdown pages in `help/`, shown in the tool."""
