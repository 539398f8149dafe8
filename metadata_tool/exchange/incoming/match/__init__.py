"""Which entry a delivered record means, if any."""
