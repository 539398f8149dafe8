"""Deliveries in, exports out."""
