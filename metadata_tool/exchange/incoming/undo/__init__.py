"""Taking a delivery or a batch edit back."""
