"""The record type, its field table and its checks. No Django."""
