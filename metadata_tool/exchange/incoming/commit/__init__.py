"""Running through a plan: for a preview, or to store it."""
