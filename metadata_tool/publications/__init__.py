"""What only publications have: their files for the DNB, and BAFO's copies and loans."""
