"""A curve that describes itself as pieces, for its roots, extrema and integrals."""

import contextlib
from collections.abc import Iterator
from typing import Any

import numpy as np

from polyinterp.analysis.pieces import Pieces
from polyinterp.errors import InterpolationError, brief, collecting_warnings, warn_accuracy
from polyinterp.evaluation.error_bounds import sizes
from polyinterp.fields import FLOAT, RATIONAL, Array, Element, Field, MpField
from polyinterp.inputs.elements import require_real
from polyinterp.interpolants.curve import Curve
from polyinterp.working.compute import for_derivative


class PiecewiseCurve(Curve[Element]):
    """Its interval is that given to `approximate` or `minimax`, or else that of its nodes."""

    _ends: Array | None = None  # if they were given

    def _described(self, pieces: Pieces) -> Pieces:
        """With what this kind of curve knows of itself, between the two edges."""
        raise NotImplementedError

    def _require_no_pole(self, a: Array, b: Array) -> None:
        """Between any pair of these ends."""

    def _interval(self) -> Array:
        return np.array([self._x.min(), self._x.max()]) if self._ends is None else self._ends

    def _pieces(self, ends: Array, purpose: str) -> Pieces:
        """`purpose` is for messages."""
        field = self._field
        require_real(field, self._x, "x", purpose)
        require_real(field, ends, "an end", purpose)
        if field not in (FLOAT, RATIONAL) and not isinstance(field, MpField):
            raise InterpolationError(f"{purpose} needs float, mp or rational, not {brief(field)}")

        def values(asked: Field, t: Array) -> Array:
            return self._values(for_derivative(asked, self._order), t)

        size = np.zeros(self._y.shape[1])
        if field == FLOAT:
            with collecting_warnings():  # nodes far from the ends may be in a swing
                size = sizes(self._y if self._is_stored else values(field, self._x)).max(axis=0)
        else:
            require_real(field, self._y.ravel(), "y", purpose)
        return self._described(
            Pieces(field, values, edges=ends, nodes=self._x, size=size, shown=self._shown)
        )

    def _continuous_pieces(self, ends: Array, purpose: str) -> Pieces:
        pieces = self._pieces(ends, purpose)
        for column in filter(pieces.period_of, range(self._y.shape[1])):
            reason = f"an angle that wraps cannot have {purpose}; unwrap the data"
            raise InterpolationError(self._in_column(column) + reason)
        return pieces

    def _shown(self, place: Any) -> str:
        point = self._axis.present_points(np.array([place], self._x.dtype), self._field)[0]
        return brief(point) if self._axis.clock or self._axis.unit else f"{float(point):.10g}"

    def _in_column(self, column: int) -> str:
        """The start of a message, if there are several."""
        if self._y.shape[1] == 1:
            return ""
        return f"y[:, {', '.join(map(str, np.unravel_index(column, self._shape)))}]: "


@contextlib.contextmanager
def one_warning() -> Iterator[None]:
    """The curve is called many times, and perhaps where it overflows."""
    with collecting_warnings() as messages, np.errstate(all="ignore"):
        yield
    for message in messages[-1:]:
        warn_accuracy(message)
