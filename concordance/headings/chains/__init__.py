"""Subject chains under the RSWK (3rd edition): syntax, rules and permutation. No Django."""
