"""Checking and suggesting a record's subjects, chains and classes."""
