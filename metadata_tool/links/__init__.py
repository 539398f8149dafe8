"""Checking the resources' addresses. Nothing here runs unasked."""
