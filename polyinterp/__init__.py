"""Polynomial interpolation over any field.

>>> interpolate([1, 2, 3], [1, 4, 9])(4)
Fraction(16, 1)
"""

import importlib
from types import ModuleType

from polyinterp import vandermonde
from polyinterp.core.blended import floater_hormann
from polyinterp.core.correction import correct
from polyinterp.core.hermite import hermite
from polyinterp.core.lagrange import Interpolant, interpolate
from polyinterp.core.nodes import Nodes
from polyinterp.core.polynomial import Polynomial
from polyinterp.errors import AccuracyWarning, InterpolationError, ShareError
from polyinterp.fields import (
    GF,
    BinaryField,
    Field,
    FloatField,
    GaloisField,
    MpField,
    PrimeField,
    RationalField,
)
from polyinterp.fields.kernels import kernels
from polyinterp.numerics.approximation import approximate
from polyinterp.numerics.chebyshev import chebyshev_points
from polyinterp.numerics.crosscheck import crosscheck
from polyinterp.numerics.local import interpolate_local

__version__ = "1.0.0"
__all__ = [
    "GF",
    "AccuracyWarning",
    "BinaryField",
    "Field",
    "FloatField",
    "GaloisField",
    "Interpolant",
    "InterpolationError",
    "MpField",
    "Nodes",
    "Polynomial",
    "PrimeField",
    "RationalField",
    "ShareError",
    "approximate",
    "chebyshev_points",
    "correct",
    "crosscheck",
    "floater_hormann",
    "hermite",
    "interpolate",
    "interpolate_local",
    "kernels",
    "vandermonde",
]


def __getattr__(name: str) -> ModuleType:
    """The subpackages load on first use."""
    if name in ("compat", "sharing", "signal", "testing"):
        return importlib.import_module(f"{__name__}.{name}")
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
