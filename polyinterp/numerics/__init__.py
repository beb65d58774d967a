"""Numerical tools built on the core."""
