"""The index and its queries. It knows the catalogue's rows only by their keys."""
