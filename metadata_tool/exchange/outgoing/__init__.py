"""The way out: selecting records, and giving them to a download or a harvester."""
