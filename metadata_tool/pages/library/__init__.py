"""A library's own affairs: members, passwords, tokens, downloads and links."""
