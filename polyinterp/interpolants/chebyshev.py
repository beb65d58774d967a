"""Chebyshev points, the nodes on which polynomial interpolation converges."""

from typing import Any

import numpy as np

from polyinterp import limits
from polyinterp.errors import InterpolationError, brief
from polyinterp.fields import Array, Field, FloatField, MpField, as_field, digits_of
from polyinterp.inputs import arguments
from polyinterp.inputs.containers import gather
from polyinterp.inputs.elements import require_real
from polyinterp.inputs.scale import Scale
from polyinterp.scalars import exact
from polyinterp.working import chebyshev


def chebyshev_points(
    n: int, a: object = -1, b: object = 1, kind: int = 2, field: object = None
) -> Any:
    """Good places to sample a function that is to be interpolated.

    They crowd towards the ends of the interval. That keeps a polynomial of high degree from
    swinging, as it does on evenly spaced points.

    Args:
        n: The number of points.
        a: The lower end of the interval.
        b: The upper end.
        kind: 2 for the points that include the ends, or 1 for those that do not.
        field: `"float"`, the default, or `"mp:DIGITS"`.

    Returns:
        The points in ascending order, as a NumPy array or in `mp` as a list.

    Raises:
        InterpolationError: n is below 1, a is not below b, or the kind or field is another.

    Cost: O(n) operations.

    Examples:
        >>> from polyinterp import chebyshev_points
        >>> chebyshev_points(5, 0, 4).round(3).tolist()
        [0.0, 0.586, 2.0, 3.414, 4.0]
    """
    n = exact.whole_number(n, "n", 1)
    if not isinstance(kind, int | np.integer) or kind not in (1, 2):
        raise InterpolationError(f"kind must be 1 or 2, not {brief(kind)}")
    chosen, scale, ends = real_interval(a, b, field, "chebyshev_points")
    limit = limits.MATRIX_ENTRIES // (digits_of(chosen) or 1)
    limits.require_within(n, limit, f"the number of Chebyshev points in {chosen}")
    return scale.present(chebyshev.points(chosen, ends, n, kind), chosen)


def real_interval(
    a: object, b: object, requested: object, purpose: str
) -> tuple[Field, Scale, Array]:
    field = as_field("float" if requested is None else requested)
    if not isinstance(field, FloatField | MpField):
        raise InterpolationError(
            f"{purpose} needs the field float or mp: the points are not in {brief(field)}"
        )
    scale = Scale(unit=gather(a, "a").unit or gather(b, "b").unit)
    _, ends = arguments.interval(field, scale, a, b)
    require_real(field, ends, "an end", purpose)
    if not ends[0] < ends[1]:
        how = f", which are equal in {field}" if ends[0] == ends[1] and a != b else ""
        raise InterpolationError(
            f"a must be less than b, but they are {brief(a)} and {brief(b)}{how}"
        )
    return field, scale, ends
