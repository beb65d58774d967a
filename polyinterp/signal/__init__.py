"""Lagrange interpolation's work on signals: minimax FIR filters, delays and resampling."""

from polyinterp.signal.design import Filter, parks_mcclellan
from polyinterp.signal.resampling import fractional_delay, resample
from polyinterp.signal.shortest import shortest_filter

__all__ = ["Filter", "fractional_delay", "parks_mcclellan", "resample", "shortest_filter"]
