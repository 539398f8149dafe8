"""A library's broken and moved links."""
