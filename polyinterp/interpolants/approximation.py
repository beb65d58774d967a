"""A polynomial that stands in for a function, to the field's precision."""

import math
from collections.abc import Callable
from typing import Any, overload

from polyinterp.errors import warn_accuracy
from polyinterp.fitting.sampling import sample_until_resolved
from polyinterp.inputs.annotations import FloatOrNone
from polyinterp.inputs.functions import SampledFunction
from polyinterp.inputs.units import with_unit
from polyinterp.interpolants.chebyshev import real_interval
from polyinterp.interpolants.interpolant import Interpolant, interpolate

_ROUGH = -33  # an error, as a power of 2, of which users are told


@overload
def approximate(
    f: Callable[[Any], float], a: object, b: object, field: FloatOrNone = None
) -> Interpolant[float]: ...
@overload
def approximate(
    f: Callable[[Any], object], a: object, b: object, field: object = None
) -> Interpolant[Any]: ...
def approximate(
    f: Callable[[Any], object], a: object, b: object, field: object = None
) -> Interpolant[Any]:
    """A polynomial that matches the function f on an interval, to the field's precision.

    It works in floats, with about 15 digits, unless you give a field such as `"mp:50"`. That holds
    even if f is one of mpmath's functions. The error is measured against the largest |f|.

    f is sampled at more and more `chebyshev_points` until they suffice. A narrow spike that falls
    between the first 21 samples goes unseen.

    Args:
        f: A smooth function of one number. It gets a float or, in `mp`, an mpmath number, with
            mpmath's precision raised to suit. If a or b has a unit, it gets a quantity.
        a: The lower end of the interval.
        b: The upper end.
        field: `"float"`, the default, or `"mp:DIGITS"`. See `interpolate` for how `mp` prints.

    Returns:
        An `Interpolant`, whose roots, extrema and integrals stand for those of f.

    Raises:
        InterpolationError: a is not below b, the field is neither `float` nor `mp`, or a value of f
            is not a finite number.

    Warns:
        AccuracyWarning: f is noisy or not smooth, so the result has fewer right digits.

    Cost: O(n) calls of f for a result of degree n, and at most O(n^2) operations.

    Examples:
        >>> import math
        >>> from polyinterp import approximate
        >>> p = approximate(math.cos, 0, 3)
        >>> print(f"{2 * p.roots()[0]:.12f}")
        3.141592653590
    """
    chosen, scale, ends = real_interval(a, b, field, "approximate")
    function = SampledFunction(f, "f", scale.unit, tries_arrays=False)
    x, y, error, is_resolved = sample_until_resolved(
        function, chosen, ends, lambda x, y: interpolate(x, y, chosen)
    )
    if not is_resolved:
        advice = "Split the interval where f is not smooth, or shorten it"
        if function.has_floats:
            advice = "f returns floats; compute it with mpmath's functions"
        warn_accuracy(
            f"f is not resolved at degree {len(x) - 1:,}: only about "
            f"{max(-error * 0.3 - 3, 0):.0f} digits may be right. {advice}"
        )
    elif error > _ROUGH:
        warn_accuracy(
            f"f is matched to only about {-error * math.log10(2):.0f} digits (an error of "
            f"{2**error:.0e} of its size), as it is noisy or not smooth, or the interval "
            "lies far from 0 for its width. Split the interval, shift it to 0, or use the field mp"
        )
    p = interpolate(with_unit(x, scale.unit), with_unit(y, function.unit), chosen)
    p._ends = ends
    return p
