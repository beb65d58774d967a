"""Polynomial interpolation over any field.

A field is a number system with +, -, * and /. The same calls run in floats, in exact fractions, to
any number of digits, and in finite fields. Start with `help(interpolate)`.

Curves through data:

- `interpolate`: the one polynomial through all the points.
- `interpolate_local`: a long table, read through a few rows round each point.
- `hermite`: a polynomial with given values and derivatives.
- `floater_hormann`: a smooth curve through evenly spaced samples.
- `interpolate_rational`: a quotient of polynomials, which can have poles.
- `interpolate_grid`: several variables.
- `correct`: the polynomial through exact data of which some are wrong.

Polynomials that stand in for a function:

- `approximate`: as accurate as the field allows.
- `minimax`: the best one of a given degree.

Tools:

- `Nodes`: what depends on the x alone, such as weights for derivatives and integrals.
- `chebyshev_points`, `roots_of_unity`: good choices of x.
- `Polynomial`: arithmetic on coefficients.
- `GF`, `Field`: a finite field, and a field of your own.
- `crosscheck`: the same data in several fields, compared.
- `progress`, `kernels`: show progress in long work, and tell which compiled code is in use.

Modules:

- `sharing`: Shamir's secret sharing.
- `signal`: filter design and resampling.
- `vandermonde`: the Vandermonde matrix, its determinant and its systems.
- `compat.scipy`: replacements for SciPy's functions of the same names.
- `testing`: checks for a field of your own.

Bad input raises `InterpolationError`. A result that may be inaccurate gives an `AccuracyWarning`.

Examples:
    >>> from polyinterp import interpolate
    >>> interpolate([1, 2, 3], [1, 4, 9])(4)
    Fraction(16, 1)
"""

import importlib
import sys

from polyinterp.compat.release1.old_names import OldModuleFinder

sys.meta_path.insert(0, OldModuleFinder())

__version__ = "1.0.0"

# Each name loads on first use, so that a command pays only for what it needs.
# __init__.pyi shows the same names to editors and type checkers.
_SUBMODULES = ["compat", "sharing", "signal", "testing", "vandermonde"]
_NAMES = {
    "errors": ["AccuracyWarning", "InterpolationError", "ShareError"],
    "fields": ["Field", "FloatField", "MpField", "RationalField", "PrimeField", "BinaryField"],
    "fields.finite": ["GF"],
    "fields.galois_arrays": ["GaloisField"],
    "fields.kernels": ["kernels"],
    "interpolants.approximation": ["approximate"],
    "interpolants.chebyshev": ["chebyshev_points"],
    "interpolants.correction": ["correct"],
    "interpolants.crosscheck": ["crosscheck", "CrosscheckReport", "CrosscheckRow"],
    "interpolants.floater_hormann": ["floater_hormann", "FloaterHormannInterpolant"],
    "interpolants.grid": ["interpolate_grid", "GridInterpolant"],
    "interpolants.hermite": ["hermite", "HermiteInterpolant"],
    "interpolants.interpolant": ["interpolate", "Interpolant"],
    "interpolants.local": ["interpolate_local", "LocalInterpolant"],
    "interpolants.nodes": ["Nodes"],
    "interpolants.polynomial": ["Polynomial"],
    "interpolants.rational": ["interpolate_rational", "RationalInterpolant"],
    "interpolants.minimax": ["minimax", "MinimaxInterpolant"],
    "interpolants.roots_of_unity": ["roots_of_unity"],
    "pickling": ["restore_pickled"],
    "progress_line": ["progress"],
}
_HOMES = {name: module for module, names in _NAMES.items() for name in names}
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
