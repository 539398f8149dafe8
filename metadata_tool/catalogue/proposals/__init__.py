"""Corrections that one library proposes and the description's owner decides on."""
