"""The result list, and the ways to narrow or widen it."""
