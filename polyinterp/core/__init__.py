"""The algorithms, written once for every field."""
