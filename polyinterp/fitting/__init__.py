"""Choosing a curve: adaptive sampling, rational functions and Remez's exchange."""
