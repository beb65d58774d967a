"""A curve and its samples, as plain arrays for `plotting`."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from polyinterp.errors import InterpolationError
from polyinterp.fields import Array, Field
from polyinterp.inputs import times
from polyinterp.inputs.elements import require_real
from polyinterp.inputs.scale import Scale
from polyinterp.plotting.curves import plot_interpolant

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_POINTS = 2001


def draw(
    curve: Any, ax: "Axes | None", x_label: str | None, y_labels: Sequence[str] | None, at: object
) -> "Axes":
    """The work of `Curve.plot`. The line reaches every sample and every marked point."""
    field, scale, x = curve._field, curve._scale, curve._x
    require_real(field, x, "x", "a plot")
    require_real(field, curve._y.ravel(), "y", "a plot")
    samples = curve._y if curve._is_stored else curve._values(field, x)
    reached, marks = x, None
    if (points := scale.gathered(at, "at", field)).array.size:
        require_real(field, marked := scale.place(points, field).ravel(), "at", "a plot")
        reached = np.concatenate([x, marked])
        marks = _abscissas(scale, marked), _floats(curve._evaluate(field, points))
    t = _across(field, reached)
    x_unit, y_unit = "s" if scale.clock is times.Clock.DURATION else scale.unit, curve._unit()
    return plot_interpolant(
        *(_abscissas(scale, x), _floats(samples), _abscissas(scale, t), _line(curve, t)),
        ax,
        x_label=x_label,
        y_labels=y_labels,
        x_unit=x_unit and str(x_unit),
        y_unit=y_unit and str(y_unit),
        marks=marks,
    )


def _across(field: Field, places: Array) -> Array:
    least, greatest = places.min(keepdims=True), places.max(keepdims=True)
    steps = field.integers(range(_POINTS))
    t = field.add(least, field.mul(field.sub(greatest, least), field.div(steps, steps[-1:])))
    t[-1:] = greatest
    return t


def _line(curve: Any, t: Array) -> Array:
    """With NaN, which lifts the pen, at the first point past each break and each wrap."""
    line = _floats(curve._values(curve._field, t))
    extras = getattr(curve, "_extras", None)  # only local interpolants have any
    if extras and extras.periods is not None and not curve._order:
        halves = _floats(extras.periods) / 2
        line[1:][(abs(np.diff(line, axis=0)) > halves) & (halves > 0)] = np.nan
    if extras and (breaks := extras.breaks) is not None:
        line[t.searchsorted(breaks[(t[0] < breaks) & (breaks < t[-1])])] = np.nan
    return line


def _abscissas(scale: Scale, places: Array) -> Array:
    if scale.clock in (None, times.Clock.DURATION):
        return _floats(places) + float(scale.origin / (times.SECOND if scale.clock else 1))
    microseconds = np.rint(_floats(places) * 1e6).astype(np.int64) + round(scale.origin / 1000)
    return microseconds.astype("datetime64[us]")


def _floats(elements: Array) -> Array:
    try:
        return elements.astype(float)
    except OverflowError:
        raise InterpolationError("a plot needs numbers that a float can hold") from None
