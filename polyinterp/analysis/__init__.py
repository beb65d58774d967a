"""Questions to a curve, piece by piece: roots, extrema and integrals. Start at `pieces.py`."""
