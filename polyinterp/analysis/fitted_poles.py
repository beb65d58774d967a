"""The poles of a fitted quotient, and the pieces between them."""

from typing import Any

import numpy as np

from polyinterp.analysis import poles
from polyinterp.analysis.pieces import Pieces, edges_between
from polyinterp.caching import cached
from polyinterp.evaluation.axis import Points
from polyinterp.evaluation.findings import Verdict
from polyinterp.evaluation.quotients import FittedQuotient
from polyinterp.fields import FLOAT, Array, Field
from polyinterp.working.compute import compute

_FIRST_PIECES = 16  # into which it is cut for a search


class FittedPoles:
    def __init__(self, fit: FittedQuotient) -> None:
        self._fit, self._nodes = fit, fit.axes[0].x

    def denominator(self, working: Field) -> Array:
        return self._fit.fraction(working)[: self._fit.degrees[1] + 1, 1]

    def in_finite_field(self) -> Array:
        from polyinterp.analysis.polynomial_roots import finite_roots

        return finite_roots(self._fit.field, compute(self._fit.field, self.denominator))

    @cached
    def in_floats(self) -> Array:
        return poles.float_poles(self._nodes, self._fit.w, self._fit.degrees[1])

    @cached
    def real(self) -> tuple[Array, Array]:
        """In floats, with the radius round each within which rounding hides the denominator."""
        return poles.real_poles(self._nodes, self._fit.w, self.in_floats)

    def between(self, a: Array, b: Array) -> Any | None:
        """One that lies between a pair of these ends."""
        field, low, high = self._fit.field, np.minimum(a, b), np.maximum(a, b)
        if field != FLOAT:
            from polyinterp.analysis.polynomial_roots import pole_between

            return pole_between(field, self.denominator, self._nodes, self._fit.w, low, high)
        hit = (
            place
            for place, r in zip(*self.real)
            if ((low <= place + r) & (place - r <= high)).any()
        )
        return next(hit, None)

    def cut(self, pieces: Pieces, noise: Array) -> Pieces:
        """In floats. A search closes in on each pole, where values lose their digits to no harm."""
        places, radii = self.real
        before, after = places - radii, places + radii

        def verdict(field: Field, points: Points) -> Verdict:
            values, t = pieces.verdict(field, points).values, points.within(FLOAT)
            for low, high in zip(before, after):
                values[(low < t) & (t < high)] = np.nan
            return Verdict(values, [])

        inner = np.concatenate([self.in_floats.real, before, after])
        return pieces._replace(
            verdict=verdict,
            edges=edges_between(pieces.edges[0], pieces.edges[-1], inner),
            nodes_in_a_piece=max(len(pieces.nodes) // _FIRST_PIECES, 1),
            noise=noise,
        )
