"""The polynomial through given points."""

import itertools
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any, overload

import numpy as np

from polyinterp import limits
from polyinterp.analysis.polynomials import integrates_by_coefficients
from polyinterp.caching import cached, forget
from polyinterp.core import lagrange, methods
from polyinterp.errors import InterpolationError
from polyinterp.evaluation.polynomials import LagrangePolynomial
from polyinterp.fields import RATIONAL, Array, Element, Field, MpField
from polyinterp.fields.long_numbers import LONG_BITS
from polyinterp.inputs import arguments
from polyinterp.inputs.annotations import Column, Exacts, FloatOrNone, Rational, Reals
from polyinterp.inputs.containers import Data, gather
from polyinterp.inputs.elements import converted, numbers, plain_integers, stored
from polyinterp.inputs.scale import PLAIN, exactly_in_unit
from polyinterp.inputs.units import with_unit
from polyinterp.interpolants.function import vector_property
from polyinterp.interpolants.node_data import NodeData
from polyinterp.interpolants.notation import lagrange_form, written, written_exactly
from polyinterp.interpolants.polynomial_curve import PolynomialCurve
from polyinterp.scalars.exact import ExactComplex
from polyinterp.working import chebyshev
from polyinterp.working.certification import KeptPolynomial
from polyinterp.working.python_numbers import PythonForm
from polyinterp.working.stable_floats import exact_origin

_REALS = {int, float, Fraction}


@overload
def interpolate(x: object, y: Column, field: Rational) -> "Interpolant[Fraction]": ...
@overload
def interpolate(  # type: ignore[overload-overlap]
    x: Exacts, y: Exacts, field: None = None
) -> "Interpolant[Fraction]": ...
@overload
def interpolate(x: Reals, y: Reals, field: FloatOrNone = None) -> "Interpolant[float]": ...
@overload
def interpolate(x: object, y: Column, field: Field[Element]) -> "Interpolant[Element]": ...
@overload
def interpolate(
    x: object, y: Sequence[Element], field: Field[Element]
) -> "Interpolant[Element]": ...
@overload
def interpolate(x: object, y: object, field: object = None) -> "Interpolant[Any]": ...
def interpolate(x: object, y: object, field: object = None) -> "Interpolant[Any]":
    """The polynomial of least degree that passes through the points `(x[k], y[k])`.

    The x are called nodes. The field is the number system to compute in:

    | `field`                      | Results                                           |
    |------------------------------|---------------------------------------------------|
    | `"float"`                    | floats or complex numbers, and NumPy arrays       |
    | `"rational"`                 | exact `Fraction`s                                 |
    | `"mp:50"`                    | mpmath numbers, with all 50 digits right          |
    | `"gf:7"`, `"gf:2^127-1"`     | ints modulo that prime                            |
    | `"gf:bls12-381"`             | ints modulo a named prime (see below)             |
    | `"gf:2^8"`, `"gf:2^8:0x11b"` | ints that stand for elements of GF(2^8); see `GF` |
    | `"gf:3^5"`                   | arrays of the galois package                      |

    The named primes are bls12-381, bn254, secp256k1, ed25519, goldilocks and babybear.

    With no `field`, the data decide. The first of these rules that fits x or y applies:

    1. A galois array gives its own field.
    2. An mpmath number gives `mp`, at mpmath's current precision.
    3. A float or a complex number gives `float`.
    4. Integers, Fractions, Decimals and strings such as `"1/3"` give `rational`.

    Things that surprise people:

    - Integer data give Fractions, even from a NumPy array. Pass `"float"` to get floats.
    - The float `0.1` is not exactly one tenth. In `rational` and `mp`, write `"0.1"`.
    - An `mp` result holds all its digits, but mpmath prints it and does arithmetic on it at
      `mpmath.mp.dps` digits. That is 15 until you set it, as in `mpmath.mp.dps = 50` or
      `with mpmath.workdps(50):`.
    - One polynomial through many evenly spaced nodes magnifies the errors in y, and can swing far
      from the data. For a long table use `interpolate_local`.

    Args:
        x: The nodes, distinct and in any order. They may be numbers, times, or quantities of
            astropy or pint. Any sequence, array or pandas column will do.
        y: The value at each node. If each is a row of values, each column gets a polynomial.
        field: A string from the table, a `Field` or a galois class. By default the data decide.

    Returns:
        An `Interpolant`. Call it for values. It also has derivatives, integrals, roots and
        coefficients.

    Raises:
        InterpolationError: A node repeats, the lengths differ, or the field is unknown. Or an entry
            is not in the field, as NaN is not.

    Warns:
        AccuracyWarning: When the result is used, if rounding may have cost half the digits or the
            polynomial swings. Exact results never warn.

    Cost: for n nodes, at most O(n^2) operations on first use, and then O(n) for each value.

    Examples:
        >>> from polyinterp import interpolate
        >>> x, y = [0, 1, 3], [1, 2, 5]
        >>> interpolate(x, y)(2), interpolate(x, y, "gf:7")(2)
        (Fraction(10, 3), 1)
        >>> import mpmath
        >>> with mpmath.workdps(30):
        ...     print(interpolate(x, y, "mp:30")(2))
        3.33333333333333333333333333333
    """
    chosen, given, values = arguments.gather_samples(x, y, field)
    return Interpolant(NodeData.checked(chosen, given, is_inferred=field is None), values)


class Interpolant(PolynomialCurve[Element]):
    """The polynomial through given points, as `interpolate` and `approximate` return it.

    Call it for values. It is immutable, and you do not construct it yourself. It offers:

    - the data: `nodes`, `values`, `field`, `weights` and `add_point`;
    - calculus: `derivative`, `integral`, `antiderivative`, `roots`, `maximum` and `minimum`;
    - other forms: `coefficients`, `polynomial`, `chebyshev_coefficients`, `lagrange_form` and
      `divided_differences`;
    - checks: `error_estimate` and `plot`.

    Examples:
        >>> from polyinterp import interpolate
        >>> p = interpolate([0, 1, 2], [1, 2, 5])
        >>> print(p.polynomial())
        x^2 + 1
        >>> print(p(3), p.derivative()(3), p.integral(0, 3), *p.roots(2))
        10 6 12 1
    """

    _public_name = "Interpolant"

    def __init__(self, nodes: NodeData, given: Data, y: Array | None = None) -> None:
        y = plain_integers(nodes.field, given) if y is None else y
        y = numbers(nodes.field, given) if y is None else y
        polynomial = LagrangePolynomial([nodes.axis], arguments.columns(y))
        super().__init__(nodes.scale, polynomial, nodes.x, y)
        self._nodes, self._given = nodes, given.owned()
        self._completed(given.unit, nodes.given, given)

    def _defining_data(self) -> tuple[Any, ...]:
        nodes, given = self._nodes.defining_data(), self._given.defining_data()
        return self._order, nodes, given, self._shaped(self._y), self._ends

    def _set_up(self, *data: Any) -> None:
        self._order, nodes, given, y, ends = data
        nodes = NodeData.restored(*nodes)
        Interpolant.__init__(self, nodes, Data.restored("y", *given), stored(nodes.field, y))
        self._ends = ends if ends is None else stored(nodes.field, ends)

    @vector_property
    def weights(self) -> Any:
        """The barycentric weight of each node, as `Nodes.weights` defines it."""
        return self._nodes.weights()

    def add_point(self, x: object, y: object) -> "Interpolant[Any]":
        """The polynomial through the same points and one more.

        Args:
            x: The new node.
            y: Its value, of the same shape as the other values.

        Returns:
            A new `Interpolant`. If the data decided the field, the new point has a say too.

        Raises:
            InterpolationError: x is a node already, y has the wrong shape, or this is a derivative.

        Cost: O(n) operations for n nodes.

        Examples:
            >>> from polyinterp import interpolate
            >>> print(interpolate([0, 1], [1, 2]).add_point(2, 5).polynomial())
            x^2 + 1
        """
        if self._order:
            raise InterpolationError("add the point to the interpolant, then take the derivative")
        node = self._scale.gathered(x, "x", self._field)
        value = exactly_in_unit(gather(y, "y"), self._y_unit, self._field)
        if node.array.ndim or value.array.shape != self._shape:
            raise InterpolationError(
                f"add_point takes one x and a y of shape {self._shape}, "
                f"not the shapes {node.array.shape} and {value.array.shape}"
            )
        node, value = node.holding(node.array[None]), value.holding(value.array[None])
        values = self._given.followed_by(value)
        return Interpolant(self._nodes.followed_by(node, values), values)

    def lagrange_form(self) -> str:
        """Lagrange's formula, written out for these points.

        Returns:
            A string, which Jupyter shows as a formula.

        Raises:
            InterpolationError: This is a derivative, y has columns, or the nodes are too many.

        Examples:
            >>> from polyinterp import interpolate
            >>> interpolate([0, 2], [1, 5]).lagrange_form()
            1*(x - 2)/(0 - 2) + 5*(x - 0)/(2 - 0)
        """
        if self._order or self._shape:
            raise InterpolationError("lagrange_form is for an interpolant itself, with one column")
        limits.require_within(self._count, limits.WRITTEN_NODES, "the number of nodes")
        if self._scale.shift:  # floats would round such nodes, and perhaps make them equal
            nodes = [*map(written_exactly, converted(RATIONAL, self._nodes.given))]
        else:
            nodes = [written(self._field, node) for node in self._x.tolist()]
        return lagrange_form(nodes, [written(self._field, y) for y in self._y[:, 0].tolist()])

    def antiderivative(self) -> PolynomialCurve[Element]:
        """The integral as a polynomial curve, which is zero at the interval's lower end.

        `roots` defines the interval. In a finite field the result is zero at 0.
        """
        is_long = self._x.dtype.kind == "f" and not integrates_by_coefficients(self._evaluator)
        if not is_long or self._scale.origin or self._scale.clock or exact_origin(self._x):
            return super().antiderivative()
        t = chebyshev.points(self._field, self._interval(), self._count + 1)
        totals = self._reported(self._integrals(self._field, t[:1].repeat(len(t)), t))
        x, y = with_unit(t, self._scale.unit), with_unit(self._shaped(totals), self._unit(1))
        return interpolate(x, y, self._field)

    def _at(self, t: Any) -> Any:
        field, kind = self._field, type(t)
        if kind is float and not field.is_exact and self._python_form:
            forget(self, "_python_form")  # the judge may now know that it cannot swing
        elif kind is Fraction and field.is_exact and (form := self._python_form):
            value: Any = lagrange.values(*form, t)
            if type(value) is Fraction:
                return value
        elif type(field) is MpField and (value := self._from_kept(t)) is not None:
            return value
        return super()._at(t)

    def _from_kept(self, t: Any) -> Any:
        """In mp, once it has been called often: its value, if nothing is to be said of that."""
        if type(t) not in _REALS and type(t).__name__ != "mpf":
            return None
        is_repaid = methods.keeps_coefficients(self._field, self._count, next(self._calls))
        if not (is_repaid and self._kept):
            return None
        try:
            point = self._field.convert(t)
        except InterpolationError:  # as for NaN, which has an answer
            return None
        low, high, polynomial = self._kept
        return polynomial.at(point) if low <= point <= high else None

    @cached
    def _calls(self) -> Iterator[int]:
        return itertools.count(1)

    @cached
    def _kept(self) -> tuple[Any, Any, KeptPolynomial] | None:
        """With the span of the nodes, in all of which the judge has found nothing."""
        field, x, curve = self._field, self._x, self._evaluator
        if self._shape or self._y_unit or self._scale is not PLAIN:
            return None
        assert isinstance(field, MpField)
        if field.bits > LONG_BITS or ExactComplex in map(type, [*x, *self._y[:, 0]]):
            return None
        ends = np.sort(x)[[0, -1]]
        if self._judge.swing_between(ends[:1], ends[1:], on_average=False):
            return None

        def terms(working: Field) -> Array:
            return curve.coefficients(working, self._order)[:, 0]

        return ends[0], ends[1], KeptPolynomial(field, terms, 3 * self._count)

    @cached
    def _python_form(self) -> PythonForm | None:
        if self._order or self._shape or self._y_unit or self._scale.origin or self._scale.clock:
            return None
        return self._judge.python_form()
