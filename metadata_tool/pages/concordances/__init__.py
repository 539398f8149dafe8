"""The pages on which managers and the central office work on a concordance."""
