"""Polynomial interpolation over any field.

>>> from polyinterp import interpolate
>>> interpolate([1, 2, 3], [1, 4, 9])(4)
Fraction(16, 1)
"""

import importlib

__version__ = "1.0.0"

# Each name loads on first use, so that a command pays only for what it needs.
# __init__.pyi shows the same names to editors and type checkers.
_SUBMODULES = ["compat", "sharing", "signal", "testing", "vandermonde"]
_HOMES = {
    "floater_hormann": "core.blended",
    "correct": "core.correction",
    "hermite": "core.hermite",
    "interpolate": "core.lagrange",
    "Nodes": "core.nodes",
    "Polynomial": "core.polynomial",
    "AccuracyWarning": "errors",
    "InterpolationError": "errors",
    "ShareError": "errors",
    "GF": "fields",
    "BinaryField": "fields",
    "Field": "fields",
    "FloatField": "fields",
    "GaloisField": "fields",
    "MpField": "fields",
    "PrimeField": "fields",
    "RationalField": "fields",
    "kernels": "fields.kernels",
    "approximate": "numerics.approximation",
    "chebyshev_points": "numerics.chebyshev",
    "crosscheck": "numerics.crosscheck",
    "interpolate_local": "numerics.local",
}
__all__ = [*_HOMES, "vandermonde"]


def __getattr__(name: str) -> object:
    if name in _SUBMODULES:
        return importlib.import_module(f"{__name__}.{name}")
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    globals()[name] = getattr(importlib.import_module(f"{__name__}.{_HOMES[name]}"), name)
    return globals()[name]


def __dir__() -> list[str]:
    return sorted({*globals(), *_HOMES, *_SUBMODULES})
