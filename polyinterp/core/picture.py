"""A curve and its samples, as plain arrays for `plotting`."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from polyinterp.core import boundary
from polyinterp.errors import InterpolationError
from polyinterp.fields import times
from polyinterp.fields.arrays import Array
from polyinterp.fields.axis import Axis
from polyinterp.plotting.curves import plot_interpolant

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from polyinterp.core.curve import Curve

_POINTS = 2001


def draw(
    curve: "Curve", ax: "Axes | None", x_label: str | None, y_labels: Sequence[str] | None
) -> "Axes":
    field, x = curve.field, curve._x
    boundary.require_real(field, x, "x", "a plot")
    boundary.require_real(field, curve._y.ravel(), "y", "a plot")
    least, greatest = x.min(keepdims=True), x.max(keepdims=True)
    steps = field.integers(range(_POINTS))
    t = field.add(least, field.mul(field.sub(greatest, least), field.div(steps, steps[-1:])))
    t[-1:] = greatest
    samples = curve._values(field, x) if curve._order else curve._y
    return plot_interpolant(
        _abscissas(curve._axis, x),
        _floats(samples),
        _abscissas(curve._axis, t),
        _floats(curve._values(field, t)),
        ax,
        x_label=x_label,
        y_labels=y_labels,
    )


def _abscissas(axis: Axis, places: Array) -> Array:
    if axis.clock in (None, times.Clock.DURATION):
        return _floats(places) + float(axis.origin / (times.SECOND if axis.clock else 1))
    microseconds = np.rint(_floats(places) * 1e6).astype(np.int64) + round(axis.origin / 1000)
    return microseconds.astype("datetime64[us]")


def _floats(elements: Array) -> Array:
    try:
        return elements.astype(float)
    except OverflowError:
        raise InterpolationError("a plot needs numbers that a float can hold") from None
