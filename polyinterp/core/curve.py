"""What every kind of interpolant does: it is called, differentiated and drawn."""

import copy
import sys
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, Self

import numpy as np

from polyinterp import limits
from polyinterp.caching import Cacheless, cached
from polyinterp.core import boundary, methods
from polyinterp.core.twins import FEWEST_POINTS_FOR_TWIN, Twin
from polyinterp.errors import warn_accuracy
from polyinterp.fields import Field
from polyinterp.fields.arrays import Array
from polyinterp.fields.axis import Axis
from polyinterp.fields.data import Data, picklable
from polyinterp.fields.floats import FLOAT

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_ADVICE_FOR_DERIVATIVES = "high derivatives magnify errors; use fewer nodes, or exact data in mp"


class Curve(Cacheless):
    """A function through samples, or one of its derivatives. Immutable."""

    _order = 0
    _highest_order = limits.DERIVATIVE_ORDER
    _advice = ""  # for when rounding has cost half the digits

    def __init__(self, field: Field, axis: Axis, x: Array, y: Array) -> None:
        self._field, self._axis, self._x = field, axis, x
        self._y, self._shape = boundary.columns(y), y.shape[1:]

    @property
    def field(self) -> Field:
        """The field that it computes in."""
        return self._field

    @property
    def nodes(self) -> Any:
        """The x of the samples."""
        return self._axis.present(self._x, self._field)

    @property
    def values(self) -> Any:
        """Its values at the nodes."""
        stored = not (self._order and self._y.size)
        return self._present(self._y.copy() if stored else self._values(self._field, self._x))

    def _present(self, rows: Array) -> Any:
        return self._field.present(rows.reshape(len(rows), *self._shape))

    def __repr__(self) -> str:
        name = type(self).__name__
        name = f"derivative {self._order} of {name}" if self._order else name
        return f"<{name} through {len(self._x):,} points in {self._field!r}>"

    def __call__(self, t: Any) -> Any:
        """The value at a point, or the values at many, shaped as t and then as y's further axes.

        A Dask array of points gives a lazy Dask array.
        """
        dask = sys.modules.get("dask.array")
        if dask and isinstance(t, getattr(dask, "Array", ())):
            return self._lazily(t)
        return boundary.over_points(self._field, t, self._evaluate, self._shape)

    def derivative(self, order: int = 1) -> Self:
        """That derivative, callable in the same way. Where x are times, it is per second."""
        derived = copy.copy(self)
        derived._order = boundary.derivative_order(order, self._order, self._highest_order)
        return derived

    def _values(self, field: Field, t: Array) -> Array:
        """A row of values for each place on the axis."""
        raise NotImplementedError

    @cached
    def _twin(self) -> Twin | None:
        """A quick stand-in in floats, if there is one, for answers that would be certified."""
        return None

    def _evaluate(self, field: Field, points: Data) -> Array:
        array = points.array
        many_floats = array.dtype.char in "efd" and array.size >= FEWEST_POINTS_FOR_TWIN
        if many_floats and field == FLOAT.certified and not self._axis.clock and self._twin:
            values, doubtful = self._twin(array.astype(float).ravel())
            if len(doubtful):
                t = field.convert_all(points.holding(array.ravel()[doubtful]))
                values[doubtful] = self._values(field, t)
            return values
        t = self._axis.place(points, field).ravel()
        return self._values(methods.field_for_derivative(field, self._order), t)

    def _warn_of_rounding(self, values: Array, doubtful: Array) -> Array:
        if len(doubtful) and np.isfinite(values[doubtful].astype(complex)).all():
            where = f"{len(doubtful):,} of the {len(values):,} points"
            advice = _ADVICE_FOR_DERIVATIVES if self._order > 1 else self._advice
            warn_accuracy(
                "rounding may have cost more than half the digits at "
                f"{where if len(values) > 1 else 'this point'}: {advice}"
            )
        return boundary.checked_for_overflow(values) if len(doubtful) else values

    def _lazily(self, t: Any) -> Any:
        return t.map_blocks(
            self._block,
            chunks=(*t.chunks, *((length,) for length in self._shape)),
            new_axis=list(range(t.ndim, t.ndim + len(self._shape))),
            meta=np.empty((0,) * (t.ndim + len(self._shape)), self._result_dtype(t.dtype)),
        )

    def _block(self, t: Array) -> Array:
        return picklable(np.asarray(self(t), self._result_dtype(t.dtype)))

    def _result_dtype(self, points: np.dtype[Any]) -> np.dtype[Any]:
        inexact = [d for d in (self._x.dtype, self._y.dtype, points) if d.kind in "fc"]
        in_floats = inexact and self._field.digits is None and not self._field.characteristic
        return np.result_type(float, *inexact) if in_floats else np.dtype(object)

    def plot(
        self,
        ax: "Axes | None" = None,
        *,
        x_label: str | None = None,
        y_labels: Sequence[str] | None = None,
    ) -> "Axes":
        """Draw the samples and the curve, on `ax` or a new figure. Needs matplotlib."""
        from polyinterp.core.picture import draw

        return draw(self, ax, x_label, y_labels)
