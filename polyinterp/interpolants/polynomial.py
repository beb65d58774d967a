"""A polynomial given by its coefficients."""

import math
import operator
from collections.abc import Callable
from fractions import Fraction
from typing import Any, overload

import numpy as np

from polyinterp import limits
from polyinterp.errors import InterpolationError, brief
from polyinterp.fields import FLOAT, RATIONAL, Array, Element, Field, arithmetic_of, digits_of, each
from polyinterp.fields.rings import Poly
from polyinterp.inputs.annotations import Exacts, FloatOrNone, Floats, Rational, Reals
from polyinterp.inputs.arguments import over_points
from polyinterp.inputs.containers import Data, gather
from polyinterp.inputs.elements import numbers, presented, stored
from polyinterp.inputs.field_choice import choose_field
from polyinterp.inputs.foreign import as_galois_class, as_sympy_number, is_symbolic
from polyinterp.inputs.scale import PLAIN
from polyinterp.interpolants import notation
from polyinterp.interpolants.function import Function
from polyinterp.interpolants.wording import checked_for_overflow
from polyinterp.scalars import exact
from polyinterp.working.compute import certified, compute
from polyinterp.working.nodes import power_values


class Polynomial(Function[Element]):
    """A polynomial given by its coefficients.

    Call it for values, or print it. It has `+`, `-`, `*`, `**`, `//`, `%`, `divmod` and `==`, and
    `/` divides it by a number. It is immutable.

    In floats, an interpolant gives more accurate values than its `polynomial()` does.

    Args:
        coefficients: Those of 1, x, x^2 and so on.
        field: The number system to compute in. See `interpolate` for the choices and the default.

    Raises:
        InterpolationError: There is no coefficient, or one is not in the field.

    Cost: O(n) operations for each value, with n coefficients.

    Examples:
        >>> from polyinterp import Polynomial
        >>> p = Polynomial([-1, 0, 1])
        >>> print(p, p(3), p // Polynomial([1, 1]), sep=" | ")
        x^2 - 1 | 8 | x - 1
    """

    _public_name = "Polynomial"

    @overload
    def __init__(self: "Polynomial[Fraction]", coefficients: object, field: Rational) -> None: ...
    @overload
    def __init__(
        self: "Polynomial[Fraction]", coefficients: Exacts, field: None = None
    ) -> None: ...
    @overload
    def __init__(
        self: "Polynomial[float]", coefficients: Reals, field: FloatOrNone = None
    ) -> None: ...
    @overload
    def __init__(self, coefficients: object, field: Field[Element]) -> None: ...
    @overload
    def __init__(self: "Polynomial[Any]", coefficients: object, field: object = None) -> None: ...
    def __init__(self, coefficients: object, field: object = None) -> None:
        data = gather(coefficients, "coefficients")
        if data.array.ndim != 1 or not data.array.size:
            raise InterpolationError("coefficients must be a sequence of at least one number")
        self._field = choose_field(field, data)
        self._terms = numbers(self._field, data)

    def _defining_data(self) -> tuple[Any, ...]:
        return self._field, self._terms

    def _set_up(self, *data: Any) -> None:
        self._field, self._terms = data[0], stored(*data)

    @property
    def degree(self) -> int:
        """The highest power whose coefficient is not zero; -1 for the zero polynomial."""
        return int(np.flatnonzero(~self._field.is_zero(self._terms)).max(initial=-1))

    @overload
    def coefficients(self: "Polynomial[float]") -> Floats: ...  # type: ignore[overload-overlap]
    @overload
    def coefficients(self) -> list[Element]: ...
    def coefficients(self) -> Any:
        """The coefficients of 1, x, x^2 and so on, as many as were given."""
        return presented(self._field, self._terms.copy())

    def _at(self, t: object) -> Any:
        if is_symbolic(t):
            return self._expression(t)
        return over_points(self._field, self._evaluate, (), PLAIN.gathered(t, "t", self._field))

    def _evaluate(self, field: Field, points: Data) -> Array:
        values = power_values(field, self._terms[:, None], PLAIN.place(points, field).ravel())
        return checked_for_overflow(field, values)

    def _trimmed(self) -> list[Any]:
        return self._terms[: max(self.degree, 0) + 1].tolist()

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Polynomial):
            return NotImplemented
        is_same_field = arithmetic_of(self._field) == arithmetic_of(other._field)
        return is_same_field and self._trimmed() == other._trimmed()

    def __hash__(self) -> int:
        return hash(tuple(self._trimmed()))

    def to_numpy(self) -> np.polynomial.Polynomial:
        """The same as a `numpy.polynomial.Polynomial`, with the coefficients rounded to floats.

        Raises:
            InterpolationError: The field is finite, or a coefficient is too large for a float.
        """
        if self._field.characteristic:
            raise InterpolationError(f"NumPy has no arithmetic for {brief(self._field)}")
        return np.polynomial.Polynomial(numbers(FLOAT, Data("coefficients", self._terms)))

    def to_sympy(self, symbol: Any = "x") -> Any:
        """The same polynomial for SymPy, which must be installed.

        Args:
            symbol: The variable, as a name or a SymPy symbol.

        Returns:
            A `sympy.Poly`. Over GF(p) it has the modulus p.

        Raises:
            InterpolationError: The field is GF(p^m) with m above 1, which SymPy lacks.
        """
        import sympy

        field = self._field
        if field.characteristic and field.order != field.characteristic:
            raise InterpolationError(f"SymPy has no {brief(field)}; use to_galois()")
        symbol = sympy.Symbol(symbol) if isinstance(symbol, str) else symbol
        if field.order:
            return sympy.Poly(self._terms.tolist()[::-1], symbol, modulus=field.order)
        terms = [as_sympy_number(field.export(term), field) for term in self._trimmed()]
        return sympy.Poly(terms[::-1], symbol)

    def to_galois(self) -> Any:
        """The same as a `galois.Poly`.

        Raises:
            InterpolationError: The field is not finite.
        """
        import galois

        return galois.Poly(self._terms.tolist(), as_galois_class(self._field), order="asc")

    def _expression(self, t: Any) -> Any:
        import sympy

        self.to_sympy()  # which refuses a field that SymPy lacks
        numbers = (a if self._field.order else self._field.export(a) for a in self._terms.tolist())
        terms = (as_sympy_number(number, self._field) for number in numbers)
        return sympy.Add(*(term * t**power for power, term in enumerate(terms)))

    def __repr__(self) -> str:
        terms = ", ".join(notation.written(self._field, term) for term in self._terms.tolist())
        return f"<Polynomial [{terms}] over {self._field!r}>"

    def __str__(self) -> str:
        return notation.polynomial_text(self._field, self._terms)

    def _repr_latex_(self) -> str:
        return f"${notation.as_latex(str(self))}$"

    # Arithmetic, with another polynomial or a number. Floats are rounded from the exact result.

    __array_ufunc__ = None  # so that NumPy's numbers leave the operation to us

    def __add__(self, other: object) -> "Polynomial[Element]":
        return self._with(other, operator.add)

    def __sub__(self, other: object) -> "Polynomial[Element]":
        return self._with(other, operator.sub)

    def __rsub__(self, other: object) -> "Polynomial[Element]":
        return self._with(other, lambda p, q: q - p)

    def __mul__(self, other: object) -> "Polynomial[Element]":
        return self._with(other, operator.mul)

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> "Polynomial[Element]":
        return 0 - self

    def __floordiv__(self, other: object) -> "Polynomial[Element]":
        return self._with(other, operator.floordiv, divides=True)

    def __mod__(self, other: object) -> "Polynomial[Element]":
        return self._with(other, lambda p, q: divmod(p, q)[1], divides=True)

    def __divmod__(self, other: object) -> "tuple[Polynomial[Element], Polynomial[Element]]":
        return self // other, self % other

    def __rfloordiv__(self, other: object) -> "Polynomial[Element]":
        return _in_one_field(self, other)[2] // self

    def __rmod__(self, other: object) -> "Polynomial[Element]":
        return _in_one_field(self, other)[2] % self

    def __rdivmod__(self, other: object) -> "tuple[Polynomial[Element], Polynomial[Element]]":
        return divmod(_in_one_field(self, other)[2], self)

    def __truediv__(self, other: object) -> "Polynomial[Element]":
        if isinstance(other, Polynomial) and other.degree > 0:
            raise InterpolationError("/ divides by a number; for a polynomial, use // or divmod")
        return self // other

    def __rtruediv__(self, other: object) -> "Polynomial[Element]":
        return _in_one_field(self, other)[2] / self

    def __pow__(self, exponent: int) -> "Polynomial[Element]":
        exponent = exact.whole_number(exponent, "the exponent")
        count = max(self.degree, 0) * exponent + 1
        limits.require_within(max(count, exponent), limits.TREE_NODES, "the size of the power")
        bits = int(count * exponent * self._growth())
        limits.require_within(bits, limits.POWER_BITS, "the number of bits in the power")

        def power(p: Poly, one: Poly) -> Poly:
            result = one
            for bit in f"{exponent:b}":
                result = result * result * p if bit == "1" else result * result
            return result

        return self._with(1, power, count=count)

    def _growth(self) -> float:
        """About how many bits each further factor adds to a coefficient of a power."""
        if self._field.characteristic or self.degree < 0:
            return 0
        if self._field != RATIONAL:  # balls must span the range of the coefficients
            return math.log2(np.count_nonzero(~self._field.is_zero(self._terms)))
        p = RATIONAL.ring.make(self._terms)
        return math.log2(int(sum(map(abs, p.numer().coeffs())) * p.denom()))

    def _with(
        self,
        other: object,
        operation: Callable[[Poly, Poly], Poly],
        divides: bool = False,
        count: int = 0,
    ) -> "Polynomial[Any]":
        field, first, second = _in_one_field(self, other)
        if divides and second.degree < 0:
            raise ZeroDivisionError("division by the zero polynomial")
        operands = [p._terms[: max(p.degree, 0) + 1] for p in (first, second)]

        def task(working: Field) -> Array:
            result = operation(*(working.ring.make(working.adopt(terms)) for terms in operands))
            return working.ring.coefficients(result, count or sum(map(len, operands)))

        return trimmed_polynomial(field, compute(certified(field), task))


def trimmed_polynomial(field: Field, terms: Array) -> Polynomial[Any]:
    """From computed coefficients, without the zeros at the top."""
    if terms.dtype.kind in "fc" and not np.isfinite(terms).all():
        raise InterpolationError(
            "a coefficient of the result is too large for a float; use the field mp or rational"
        )
    result = Polynomial(presented(field, terms), field)
    result._terms = result._terms[: max(result.degree, 0) + 1]
    return result


def _in_one_field(
    p: Polynomial[Any], other: object
) -> tuple[Field, Polynomial[Any], Polynomial[Any]]:
    """Rationals go into any field, and floats into mp."""
    if not isinstance(other, Polynomial):
        if (number := gather(other, "the operand").in_unit(None)).array.ndim:
            raise InterpolationError("the operand must be a Polynomial or a single number")
        other = Polynomial(
            number.holding(number.array[None]), None if p.field == RATIONAL else p.field
        )
    if arithmetic_of(p.field) == arithmetic_of(other.field):
        return p.field, p, other
    narrow, wide = sorted([p.field, other.field], key=lambda f: (f != RATIONAL, digits_of(f) or 0))
    if narrow != RATIONAL and not (digits_of(wide) and (narrow == FLOAT or digits_of(narrow))):
        raise InterpolationError(
            f"one polynomial is over {brief(narrow)}, the other over {brief(wide)}"
        )
    first, second = (Polynomial(Data("coefficients", _stored_numbers(q)), wide) for q in (p, other))
    return wide, first, second


def _stored_numbers(p: Polynomial[Any]) -> Array:
    return each(RATIONAL.export, p._terms) if p.field == RATIONAL else p._terms
