"""A curve that is one polynomial, and so has coefficients and integrals."""

from typing import Any

import numpy as np

from polyinterp.caching import cached
from polyinterp.core import boundary, methods, powers, sizes
from polyinterp.core.basis import Basis
from polyinterp.core.curve import Curve
from polyinterp.core.evaluation import Form, half_digits
from polyinterp.core.polynomial import Polynomial
from polyinterp.core.quadrature import fejer_rule
from polyinterp.core.twins import TWIN_TOLERANCE, Twin, rounded_floats
from polyinterp.errors import warn_accuracy
from polyinterp.fields import Field, as_field
from polyinterp.fields.arrays import Array, objects
from polyinterp.fields.floats import FLOAT

_UNBOUNDED_FLOATS = as_field("mp:20")  # in which a sample too small for a float is not yet zero


class Expandable(Curve):
    _count: int  # of coefficients, before any differentiation

    def _expansion(self, working: Field) -> Array:
        """Its coefficients in the axis's own variable, before any differentiation."""
        raise NotImplementedError

    @cached
    def _float_form(self) -> Form | None:
        """The same polynomial, as rounded values at float nodes."""
        raise NotImplementedError

    def _check_integral(self, ends: Array, total: Array) -> None:
        """Warn if a float integral, exact for the rounded data, is mostly their rounding."""

    def _resampled(self, x: Array) -> Form | None:
        if not np.isfinite(x).all() or FLOAT.find_repeat(x):
            return None
        y = rounded_floats(self._values(_UNBOUNDED_FLOATS, x))
        return None if y is None else Form(Basis(FLOAT, x), y)

    @cached
    def _twin(self) -> Twin | None:
        if (form := self._float_form) is None:
            return None
        return lambda t: form.estimate(t, 0, TWIN_TOLERANCE, 0)

    def _terms(self, working: Field) -> Array:
        return powers.differentiated(working, self._expansion(working), self._order)

    def coefficients(self) -> Any:
        """a_0 .. a_L in ascending powers of x, or of the seconds since the earliest time.

        There are as many as conditions, zeros included; each derivative has one fewer. In floats
        each is within one unit in the last place. Takes O(n log^2 n) operations where the field
        multiplies polynomials fast, and O(n^2) elsewhere.
        """
        field, shift = self._field, self._axis.shift
        if not field.is_exact:
            sizes.require_quadratic(self._count)

        def task(working: Field) -> Array:
            terms = self._terms(working)
            if not shift:
                return terms
            return powers.from_newton_form(
                working, terms, working.adopt(objects([shift])).repeat(len(terms))
            )

        coefficients = field.certified.compute(task, loss=self._count * 3 // 5)
        if field.has_certified_twin and coefficients.size and np.isfinite(coefficients).all():
            self._warn_unless_faithful(coefficients)
        return self._present(coefficients)

    def _warn_unless_faithful(self, coefficients: Array) -> None:
        if (form := self._float_form) is None:
            return
        x = form.basis.x + float(self._axis.shift)
        misses = FLOAT.compute(lambda _: abs(powers.values(FLOAT, coefficients, x) - form.y))
        if not (misses <= half_digits(FLOAT) * form.largest_values).all():
            warn_accuracy(
                "floats cannot carry this polynomial in powers of x: the coefficients are right to "
                f"the last place, yet evaluating them misses the data by {misses.max():.2g}. "
                "Call the interpolant itself, centre and scale x, or use the field mp or rational"
            )

    def polynomial(self) -> Any:
        """The coefficients as a `Polynomial`; lists of them, where y has further axes."""
        coefficients = self.coefficients()
        if not self._shape:
            return Polynomial(coefficients, self._field)
        rows = np.array(coefficients, object).reshape(len(coefficients), -1)
        return objects((Polynomial(c, self._field) for c in rows.T), self._shape).tolist()

    def integral(self, a: Any, b: Any) -> Any:
        """The integral from a to b, over seconds where x are times. Takes O(n^2) operations."""
        field, ends = boundary.interval(self._field, self._axis, a, b)

        def task(working: Field) -> Array:
            terms = self._terms(working)
            if field.characteristic:  # zero terms must not divide by it
                used = np.flatnonzero(~working.is_zero(terms).all(axis=1))
                terms = terms[: used.max(initial=0) + 1]
            moments = powers.moments(working, working.adopt(ends), len(terms))
            return working.combine(moments[None], terms)

        if methods.integrals_by_quadrature(field, self._x, self._count):
            t, weights = fejer_rule(self._count, ends)
            samples = self._values(methods.field_for_derivative(field, self._order), t)
            total = boundary.checked_for_overflow(field.compute(lambda _: weights @ samples))
        else:
            total = field.certified.compute(task, loss=self._count * 3 // 5)
            if field.has_certified_twin:
                self._check_integral(ends, total)
        return field.present(total.reshape(self._shape))
