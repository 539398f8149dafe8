"""Shared descriptions, holdings, rights and history. Every write goes through this package."""
