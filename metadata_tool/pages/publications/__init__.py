"""The pages that only publications have: the DNB, journals, copies and loans."""
