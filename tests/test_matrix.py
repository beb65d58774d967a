"""The same seeded data through every kind of curve, every method and every field.

A cell is tried at several placements of x. It must give the exact answer for the data as the field
stores them, to the field's promise, and quietly. `MAY_REFUSE` and `may_warn` are the exceptions.
"""

import bisect
import functools
import itertools
import math
import warnings
from collections.abc import Callable
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction

import gmpy2
import mpmath
import numpy as np
import pytest
from gmpy2 import mpfr, mpq

import polyinterp as pi
from tests import own_fields, reference
from tests.reference import Quadratic, exact, horner

# What may be refused, and what may warn.

FINITE = {"prime", "binary", "own finite"}
UNORDERED = FINITE | {"own unordered"}
OWN_ROUNDING = {"Decimal", "float32", "opaque"}
OWN = OWN_ROUNDING | {"own ordered", "own unordered"}

WINDOWS = {"lines", "windows", "sloped windows", "grid of windows", "area of windows"}
BLENDS = {"floater_hormann", "area of a blend"}
QUOTIENTS = BLENDS | {"interpolate_rational"}
AREAS = {  # antiderivatives, and of what
    "area of a polynomial": "interpolate",
    "area of windows": "windows",
    "area of a blend": "floater_hormann",
}

INTEGRALS = {"integral", "whole integral", "antiderivative", "quadrature_weights"}
EXTREMA = {"maximum", "minimum"}
ANY = None

MAY_REFUSE = [  # curves, methods, fields
    # These need an order.
    (WINDOWS | BLENDS, ANY, UNORDERED),
    (ANY, EXTREMA | {"error_estimate", "chebyshev_coefficients"}, UNORDERED),
    ({"one-axis grid", "two-axis grid"}, {"whole integral"}, UNORDERED),
    # Integrating x divides by 2.
    (ANY, INTEGRALS, {"binary"}),
    (AREAS, ANY, {"binary"}),
    # These answers lie outside the field.
    (ANY, EXTREMA | {"roots"}, OWN),
    (QUOTIENTS, INTEGRALS, OWN | FINITE),
    ({"area of a blend"}, ANY, OWN),
    ({"area of a blend"}, INTEGRALS | EXTREMA | {"roots"}, {"mp", "rational"}),
    # A fit to rounded data needs linear algebra.
    ({"interpolate_rational"}, ANY, OWN_ROUNDING),
    # Only the curve itself was sampled.
    (AREAS, {"error_estimate"}, ANY),
]


def may_refuse(*cell):
    return any(
        all(names is ANY or name in names for name, names in zip(cell, row)) for row in MAY_REFUSE
    )


HARD_IN_SEVEN_DIGITS = {"derivative", "second derivative", "coefficients", "divided_differences"}


def may_warn(method, numbers, placement):
    """Lopsided rows are ill-conditioned, and so are powers of an x that is far from zero."""
    if not numbers.roundoff:
        return False
    if numbers.roundoff > 1e-8 and method in HARD_IN_SEVEN_DIGITS:
        return True
    return placement == "lopsided" or (method == "coefficients" and PLACEMENTS[placement][0] != 0)


# The fields.


def residues(order, add, sub, mul, of_integer):
    """A finite field, with Python's operators."""

    @dataclass(frozen=True)
    class Residue:
        number: int

        def _with(self, operation, other):
            number = other.number if isinstance(other, Residue) else of_integer(other)
            return Residue(operation(self.number, number))

        def __add__(self, other):
            return self._with(add, other)

        def __sub__(self, other):
            return self._with(sub, other)

        def __rsub__(self, other):
            return self * -1 + other

        def __mul__(self, other):
            return self._with(mul, other)

        def __truediv__(self, other):
            return self._with(lambda a, b: mul(a, inverse(b)), other)

        __radd__, __rmul__ = __add__, __mul__

    @functools.cache
    def inverse(a):
        for b in range(order):
            if mul(a, b) == 1:
                return b
        raise ZeroDivisionError

    return Residue


def modulo(p):
    return residues(
        p, lambda a, b: (a + b) % p, lambda a, b: (a - b) % p, lambda a, b: a * b % p, p.__rmod__
    )


def bytes_modulo(modulus):
    product = functools.partial(reference.binary_product, modulus=modulus)
    return residues(256, int.__xor__, int.__xor__, product, lambda n: n % 2)


@dataclass(frozen=True)
class Numbers:
    field: object
    result: type
    given: Callable  # from a float, or in a finite field an integer, to what the library is given
    stored: Callable = exact  # from that, or from a result, to a number of the reference
    roundoff: float = 0
    order: int = 0


def own(field, result, stored=exact):
    return Numbers(
        field, result, field.convert, stored, 0 if field.is_exact else field.unit_roundoff
    )


FIELDS = {
    "float": Numbers("float", float, float, roundoff=2.0**-53),
    "mp": Numbers("mp:30", mpmath.mpf, float, roundoff=1e-30),
    "rational": Numbers("rational", Fraction, Fraction),
    "prime": Numbers("gf:251", int, int, modulo(251), order=251),
    "binary": Numbers("gf:2^8:0x11b", int, int, bytes_modulo(0x11B), order=256),
    "own finite": Numbers(own_fields.Mod101(), int, int, modulo(101), order=101),
    "own ordered": own(own_fields.FractionField(), Fraction),
    "own unordered": Numbers(
        own_fields.RootTwoField(), Quadratic, lambda v: Quadratic(v, abs(v) / 8, 2), lambda v: v
    ),
    "Decimal": own(own_fields.DecimalField(), Decimal, lambda v: exact(Fraction(v))),
    "float32": own(own_fields.Float32Field(), np.float32),
    "opaque": own(own_fields.OpaqueField(), own_fields.Opaque, lambda v: exact(Fraction(v.hidden))),
}

# The data.

ROWS = np.arange(7) + np.random.default_rng(18).uniform(-0.15, 0.15, 7).round(2)
PLACEMENTS = {  # x = offset + step * row
    "plain": (0, 1, ROWS),
    "years": (1900, 10, ROWS),
    "timestamps": (1.7e9, 1e-3, np.arange(7.0)),
    "tiny": (0, 1e-9, ROWS),
    "huge": (-3e12, 1e11, ROWS),
    "lopsided": (0, 1, np.array([0, 1e-4, 2e-4, 3e-4, 3, 5, 6])),
}


@dataclass(frozen=True)
class Data:
    x: list
    y: list
    slopes: list
    t: list  # three points between the nodes, then a node
    z: list  # a grid's second axis
    w: list  # two points on it
    columns: list  # a y for each z

    def map(self, function):
        def deep(value):
            return [*map(deep, value)] if isinstance(value, list) else function(value)

        return Data(*map(deep, vars(self).values()))


@functools.cache
def data(name, placement):
    """As the library is given them, and as the field stores them."""
    numbers = FIELDS[name]
    offset, step, u = PLACEMENTS[placement]
    if numbers.order:
        rng = np.random.default_rng([18, list(PLACEMENTS).index(placement)])
        x, t, z, w = np.split(rng.permutation(numbers.order)[:16], [7, 10, 14])
        y, slopes, *columns = rng.integers(numbers.order, size=(6, 7))
    else:
        x, t = offset + step * u, offset + step * np.array([0.45, 2.6, 5.3])
        z, w = np.array([0, 1, 1.75, 3]), np.array([0.4, 2.2])
        y, slopes = np.sin(0.8 * u - 0.5).round(3), (0.8 * np.cos(0.8 * u - 0.5)).round(3) / step
        columns = np.sin(0.8 * u - 0.5 + 0.4 * z[:, None]).round(3)
    parts = x, y, slopes, np.r_[t, x[4]], z, w, columns
    given = Data(*(np.array(part).tolist() for part in parts)).map(numbers.given)
    return given, given.map(numbers.stored)


def some(values, count):
    """Hermite's polynomial and the quotient take fewer rows."""
    return [values[k] for k in {4: [0, 2, 4, 6], 5: [0, 1, 3, 4, 6]}[count]]


# Exact curves, by textbook formulas. Nothing in this part uses polyinterp.


def plus(a, b):
    return [u + v for u, v in itertools.zip_longest(a, b, fillvalue=0)]


def times(a, b):
    return functools.reduce(plus, ([0] * k + [u * v for v in b] for k, u in enumerate(a)), [0])


def substituted(terms, offset, scale=1):
    """The polynomial at offset + scale * s, in powers of s."""
    result = [terms[-1]]
    for term in terms[-2::-1]:
        result = plus(times([offset, scale], result), [term])
    return result


@dataclass
class Piece:
    """A polynomial in t - origin, or a quotient of two."""

    top: list
    bottom: list | None = None
    origin: object = 0

    def __call__(self, t):
        top = horner(self.top, t - self.origin)
        return top / horner(self.bottom, t - self.origin) if self.bottom else top

    def derivative(self):
        top, bottom = reference.derivative(self.top) or [self.top[0] * 0], self.bottom
        if bottom:
            top = plus(
                times(top, bottom), times(times(self.top, [-1]), reference.derivative(bottom))
            )
        return Piece(top, bottom and times(bottom, bottom), self.origin)

    def series(self, a, b):
        """A quotient as a polynomial that matches it to 36 digits from a to b."""
        middle, terms = (a + b) / 2, []
        top, bottom = substituted(self.top, middle), substituted(self.bottom, middle)
        with gmpy2.context(precision=200):
            for k in range(80):
                known = sum(mpfr(c) * term for c, term in zip(bottom[1:], terms[::-1]))
                terms.append((mpfr(top[k] if k < len(top) else 0) - known) / bottom[0])
        series = Piece([*map(mpq, terms)], None, middle)
        assert all(abs(series(t) - self(t)) < 1e-36 for t in (a, b))
        return series

    def crossings(self, level, a, b):
        """By bisection, to 40 digits of the gap."""
        terms = plus(self.top, times(self.bottom or [1], [-level]))
        with gmpy2.context(precision=200):
            local = [*map(mpfr, substituted(terms, a - self.origin) if a else terms)]
            samples = [mpfr(b - a) * k / 16 for k in range(17)]
            for low, high in itertools.pairwise(samples):
                if (sign := horner(local, low) > 0) != (horner(local, high) > 0):
                    for _ in range(130):
                        middle = (low + high) / 2
                        same = (horner(local, middle) > 0) == sign
                        low, high = (middle, high) if same else (low, middle)
                    yield a + mpq(low)


@dataclass
class Curve:
    """One piece for all t, or one for each gap between the nodes."""

    x: list
    pieces: list
    table: list = field(default_factory=list)  # Newton's, if it has one

    def __call__(self, t):
        if len(self.pieces) == 1:
            return self.pieces[0](t)
        return self.pieces[bisect.bisect_right(self.x[1:-1], t)](t)

    def gaps(self):
        return zip(itertools.cycle(self.pieces), self.x, self.x[1:])

    @functools.cached_property
    def derivative(self):
        return Curve(self.x, [piece.derivative() for piece in self.pieces])

    @functools.cached_property
    def area(self):
        """Zero at the least node or, where there is no order, at 0."""
        whole = len(self.pieces) == 1 and not self.pieces[0].bottom
        pieces, total = [], 0
        for piece, a, b in itertools.islice(self.gaps(), 1 if whole else None):
            piece = piece.series(a, b) if piece.bottom else piece
            area = Piece(
                [a * 0, *(c / (k + 1) for k, c in enumerate(piece.top))], None, piece.origin
            )
            if isinstance(a, mpq):
                area.top[0] = total - area(a)
            pieces.append(area)
            total = area(b)
        return Curve(self.x, pieces)

    def integral(self, a, b):
        return self.area(b) - self.area(a)

    def roots(self, level):
        return [root for piece, a, b in self.gaps() for root in piece.crossings(level, a, b)]

    @functools.cached_property
    def peaks(self):
        return {t: self(t) for t in self.x + self.derivative.roots(0)}


def polynomial(x, y, slopes=None):
    """From Newton's table, in which a node with a slope comes twice."""
    nodes, column = (x, y) if slopes is None else ([v for v in u for _ in "12"] for u in (x, y))
    table = [column]
    for span in range(1, len(nodes)):
        column = [
            slopes[k // 2] if a == b else (column[k + 1] - column[k]) / (b - a)
            for k, (a, b) in enumerate(zip(nodes, nodes[span:]))
        ]
        table.append(column)
    terms = column
    for node, column in zip(nodes[-2::-1], table[-2::-1]):
        terms = plus(times([node * -1, 1], terms), column[:1])
    return Curve(x, [Piece(terms)], table)


def windows(width, x, *columns):
    if width is None or width > len(x):
        return polynomial(x, *columns)
    firsts = (min(max(k - (width - 1) // 2, 0), len(x) - width) for k in range(len(x) - 1))
    parts = ([values[first:][:width] for values in (x, *columns)] for first in firsts)
    return Curve(x, [polynomial(*part).pieces[0] for part in parts])


def blend(d, x, y):
    top, bottom = [0], [0]
    for k in range(len(x) - d):
        factors = [[-node, 1] for node in x[:k]] + [[node, -1] for node in x[k + d + 1 :]]
        weight = functools.reduce(times, factors)
        local = reference.coefficients(x[k:][: d + 1], y[k:][: d + 1])
        top, bottom = plus(top, times(weight, local)), plus(bottom, weight)
    return Curve(x, [Piece(top, bottom)])


def quotient(x, y):
    """Thiele's continued fraction."""
    terms, rest = [], y
    for k, node in enumerate(x):
        terms.append(rest[0])
        rest = [(other - node) / (value - rest[0]) for other, value in zip(x[k + 1 :], rest[1:])]
    top, bottom = terms[-1:], [1]
    for node, term in zip(x[-2::-1], terms[-2::-1]):
        top, bottom = plus(times(top, [term]), times(bottom, [node * -1, 1])), top
    return Curve(x, [Piece(top, bottom)])


def chebyshev_coefficients(terms, a, b):
    terms, chebyshev = substituted(terms, (a + b) / 2, (b - a) / 2), [[1], [0, 1]]
    while len(chebyshev) < len(terms):
        chebyshev.append(plus(times(chebyshev[-1], [0, 2]), times(chebyshev[-2], [-1])))
    found = []
    for k in reversed(range(len(terms))):
        found.append(terms[k] / chebyshev[k][k])
        terms = plus(terms, times(chebyshev[k], [-found[-1]]))
    return found[::-1]


def without_farthest(t, x, *columns):
    rows = slice(1, None) if t - x[0] > x[-1] - t else slice(-1)
    return polynomial(*(values[rows] for values in (x, *columns)))


# The curves: the library's, the exact one, and rivals whose distance from it is a fair estimate of
# its error at t.


@dataclass(frozen=True)
class Kind:
    make: Callable
    exact: Callable | None
    rivals: Callable | None = None


def hermite_rows(d):
    return [some(values, 4) for values in (d.x, d.y, d.slopes)]


def of_windows(width, sloped=False):
    def columns(d):
        return (d.x, d.y, d.slopes) if sloped else (d.x, d.y)

    return Kind(
        lambda d, k: pi.interpolate_local(d.x, d.y, width, k, slopes=d.slopes if sloped else None),
        lambda d: windows(width, *columns(d)),
        lambda d, t: [windows(width + more, *columns(d)) for more in (1, 2)],
    )


def area_of(name):
    return Kind(lambda d, k: CURVES[name].make(d, k).antiderivative(), None)


CURVES = {
    "interpolate": Kind(
        lambda d, k: pi.interpolate(d.x, d.y, k),
        lambda d: polynomial(d.x, d.y),
        lambda d, t: [without_farthest(t, d.x, d.y)],
    ),
    "hermite": Kind(
        lambda d, k: pi.hermite(some(d.x, 4), some([*map(list, zip(d.y, d.slopes))], 4), k),
        lambda d: polynomial(*hermite_rows(d)),
        lambda d, t: [without_farthest(t, *hermite_rows(d))],
    ),
    "lines": of_windows(2),
    "windows": of_windows(4),
    "sloped windows": of_windows(2, sloped=True),
    "floater_hormann": Kind(
        lambda d, k: pi.floater_hormann(d.x, d.y, 3, k),
        lambda d: blend(3, d.x, d.y),
        lambda d, t: [blend(4, d.x, d.y)],
    ),
    "interpolate_rational": Kind(
        lambda d, k: pi.interpolate_rational(some(d.x, 5), some(d.y, 5), (2, 2), k),
        lambda d: quotient(some(d.x, 5), some(d.y, 5)),
        lambda d, t: [polynomial(d.x, d.y)],
    ),
    **{area: area_of(curve) for area, curve in AREAS.items()},
}
GRIDS = {"one-axis grid": (None,), "two-axis grid": (None, None), "grid of windows": (4, 2)}


@functools.cache
def exact_curve(curve, name, placement):
    if name in ("mp", "rational", "own ordered"):  # they store floats as they are
        return exact_curve(curve, "float", placement)
    if curve in AREAS:
        return exact_curve(AREAS[curve], name, placement).area
    return CURVES[curve].exact(data(name, placement)[1])


# The cells. Each method asks the library first, as a cell that may refuse can have no exact answer.


def flat(result):
    if isinstance(result, list | tuple | np.ndarray):
        return [number for part in result for number in flat(part)]
    return [result]


class Cell:
    def __init__(self, curve, name, placement):
        self.curve, self.name, self.placement = curve, name, placement
        self.numbers = FIELDS[name]
        self.given, self.stored = data(name, placement)
        self.step = exact(PLACEMENTS[placement][1])
        self.height = 6 * self.step if curve in AREAS else 1
        self.certified = name == "mp" and curve != "interpolate_rational"  # which is a fit
        self.half_the_digits = placement == "lopsided"  # a loss of more must warn
        self.faults = []

    def compare(self, result, truths, sizes=1, ulp=False, outside=False):
        """`sizes` are the natural sizes of the answers. `ulp` is a promise of floats. An answer
        that is `outside` the rationals is an mpf."""
        results, truths = flat(result), flat(truths)
        if len(results) != len(truths):
            self.faults.append(f"wrong count: {len(results)} results for {len(truths)}")
        outside = self.name == "rational" and (outside or self.curve == "area of a blend")
        for got, truth, size in zip(results, truths, itertools.cycle(flat(sizes))):
            if not isinstance(
                got, (self.numbers.result, mpmath.mpf) if outside else self.numbers.result
            ):
                self.faults.append(f"wrong type: {got!r}")
            elif isinstance(got, float | np.floating) and not math.isfinite(got):
                self.faults.append(f"wrong value: {got} for {mpfr(truth):.9g}")
            elif not (outside or self.numbers.roundoff):
                if self.numbers.stored(got) != truth:
                    self.faults.append(f"wrong value: {got} for {truth}")
            elif (error := abs(self.numbers.stored(got) - truth)) > self.allowed(truth, size, ulp):
                self.faults.append(f"wrong value: {got}, off by {mpfr(error):.1e}")

    def allowed(self, truth, size, ulp):
        roundoff = exact(self.numbers.roundoff)
        if self.name == "rational":
            return abs(truth) / 2**52
        if self.certified:
            return roundoff * abs(truth) + (size / 10**35 if self.curve in BLENDS else 0)
        if self.name == "float" and ulp:
            return exact(math.ulp(truth))
        if self.name == "float32" and abs(truth) < 2.0**-149:
            return abs(truth)
        if self.half_the_digits:
            return exact(math.sqrt(roundoff)) * max(size, abs(truth))
        return 200 * roundoff * max(size, abs(truth))

    def compare_estimate(self, estimate, change):
        """An estimate has no exact answer, so only its order of magnitude is held."""
        excess = 1000 if self.curve == "interpolate_rational" else 30  # it has no row to spare
        if not float(change) / 10 <= float(estimate) <= float(change) * excess:
            self.faults.append(f"wrong estimate: {estimate} for about {mpfr(change):.1e}")

    def compare_powers(self, result, terms):
        """A user's field cannot certify these, so each is judged beside the largest term."""
        self.half_the_digits = True
        reach = max(map(abs, self.stored.x)) if self.numbers.roundoff else 1
        size = max(abs(c) * reach**k for k, c in enumerate(terms)) if self.numbers.roundoff else 1
        self.compare(result, terms, [size / reach**k for k in range(len(terms))], ulp=True)


class CurveCell(Cell):
    @functools.cached_property
    def p(self):
        return CURVES[self.curve].make(self.given, self.numbers.field)

    @property
    def exact(self):
        return exact_curve(self.curve, self.name, self.placement)

    @property
    def slope(self):
        if self.curve in AREAS:
            return exact_curve(AREAS[self.curve], self.name, self.placement)
        return self.exact.derivative

    def one_number(self):
        for given, t in zip(self.given.t, self.stored.t):
            self.compare(self.p(given), self.exact(t), self.height)

    def array(self):
        result = self.p(np.array([self.given.t] * 2))
        assert result.shape == (2, 4)
        self.compare(result, [*map(self.exact, self.stored.t)] * 2, self.height)
        if self.name == "float":  # many points may take another route
            result = self.p(np.array(self.given.t * 30))
            self.compare(result, [*map(self.exact, self.stored.t)] * 30, self.height)

    def derivative(self):
        result, size = self.p.derivative()(self.given.t), self.height / self.step
        self.compare(result, [*map(self.slope, self.stored.t)], size)

    def second_derivative(self):
        result, size = self.p.derivative(2)(self.given.t), self.height / self.step**2
        self.compare(result, [*map(self.slope.derivative, self.stored.t)], size)

    def integral(self):
        (a, *ends), (start, *stops) = self.given.t, self.stored.t
        result = self.p.integral(a, ends[0]), self.p.integral(a, ends[1:])
        truths = [self.exact.integral(start, stop) for stop in stops]
        ulp = self.curve in ("interpolate", "hermite")
        self.compare(result, truths, self.height * self.step, ulp, self.curve in QUOTIENTS)

    def antiderivative(self):
        result, size = self.p.antiderivative()(self.given.t), self.height * self.step
        truths = [*map(self.exact.area, self.stored.t)]
        self.compare(result, truths, size, outside=self.curve in QUOTIENTS)

    def roots(self):
        numbers, level = self.numbers, self.numbers.given(0.37 * float(self.height))
        if numbers.order:
            level = self.p(self.given.t[0])
        result, level = self.p.roots(level), numbers.stored(level)
        if numbers.order:
            top, bottom = self.exact.pieces[0].top, self.exact.pieces[0].bottom or [1]
            elements = map(numbers.stored, range(numbers.order))
            self.compare(
                result, [t for t in elements if horner(top, t) == level * horner(bottom, t)]
            )
        else:
            self.compare_places(result, self.exact.roots(level))

    def compare_places(self, result, truths):
        """Floats hold a place to its last bit, so they are judged by their distance from it."""
        if self.name != "float" or len(result) != len(truths):
            return self.compare(result, truths, self.step, outside=True)
        for got, truth in zip(result, truths):
            if abs(exact(got) - truth) > math.ulp(got) + 1e-12 * self.step:
                self.faults.append(f"wrong place: {got} for {float(truth)}")

    def compare_peak(self, result, best):
        place, value = result
        truth = best(self.exact.peaks, key=self.exact.peaks.get)
        self.compare_places([place], [truth])
        heights = [self.exact(truth)]
        if self.name == "float":  # the value at the rounded place is right too
            heights.append(self.exact(exact(place)))
        nearest = min(heights, key=lambda height: abs(height - exact(value)))
        self.compare(value, nearest, self.height, outside=True)

    def maximum(self):
        self.compare_peak(self.p.maximum(), max)

    def minimum(self):
        self.compare_peak(self.p.minimum(), min)

    def error_estimate(self):
        estimate, t = self.p.error_estimate(self.given.t[0]), self.stored.t[0]
        rivals = CURVES[self.curve].rivals(self.stored, t)
        self.compare_estimate(estimate, max(abs(rival(t) - self.exact(t)) for rival in rivals))

    def coefficients(self):
        self.compare_powers(self.p.coefficients(), self.exact.pieces[0].top)

    def chebyshev_coefficients(self):
        result, x = self.p.chebyshev_coefficients(), self.stored.x
        self.compare(
            result, chebyshev_coefficients(self.exact.pieces[0].top, x[0], x[-1]), self.height
        )

    def divided_differences(self):
        result, table = self.p.divided_differences(), self.exact.table
        self.compare(result, table, [[1 / self.step**k] * len(c) for k, c in enumerate(table)])


class GridCell(Cell):
    @functools.cached_property
    def p(self):
        d, widths = self.given, GRIDS[self.curve]
        values = d.y if len(widths) == 1 else [*map(list, zip(*d.columns))]
        return pi.interpolate_grid(self.point(d.x, d.z), values, widths, self.numbers.field)

    def point(self, first, second):
        return [first, second][: len(GRIDS[self.curve])]

    def exact(self, along_x, along_z):
        """Asks a question along one axis, and another of the curve through the answers."""
        d, widths = self.stored, GRIDS[self.curve]
        answers = [*map(along_x, exact_lines(self.curve, self.name, self.placement))]
        return answers[0] if len(widths) == 1 else along_z(windows(widths[1], d.z, answers))

    def values(self, along_x=lambda p: p, along_z=lambda p: p):
        d = self.stored
        return [self.exact(lambda p, t=t: along_x(p)(t), lambda p: along_z(p)(d.w[0])) for t in d.t]

    @property
    def points(self):
        return [self.point(t, self.given.w[0]) for t in self.given.t]

    def one_number(self):
        self.compare([*map(self.p, self.points)], self.values())

    def array(self):
        copies = 30 if self.name == "float" else 1
        self.compare(self.p(np.array(self.points * copies)), self.values() * copies)

    def derivative(self):
        result = self.p.derivative(self.point(1, 1))(self.points)
        self.compare(
            result, self.values(lambda p: p.derivative, lambda p: p.derivative), 1 / self.step
        )

    def second_derivative(self):
        result = self.p.derivative(self.point(2, 0))(self.points)
        self.compare(result, self.values(lambda p: p.derivative.derivative), 1 / self.step**2)

    def integral(self):
        result, d = self.p.integral(*map(self.point, self.given.t, self.given.w)), self.stored
        truth = self.exact(lambda p: p.integral(*d.t[:2]), lambda p: p.integral(*d.w))
        self.compare(result, truth, self.step)

    def whole_integral(self):
        def whole(p):
            return p.integral(min(p.x), max(p.x))

        self.compare(self.p.integral(), self.exact(whole, whole), self.step)

    def error_estimate(self):
        estimate, d = self.p.error_estimate(self.points[0]), self.stored
        t, w, widths = d.t[0], d.w[0], GRIDS[self.curve]

        def change(width, at, p):
            y = [*map(p, p.x)]
            if width is None:
                return without_farthest(at, p.x, y)(at) - p(at)
            return max((windows(width + more, p.x, y)(at) - p(at) for more in (1, 2)), key=abs)

        changes = [self.exact(functools.partial(change, widths[0], t), lambda p: p(w))]
        if len(widths) == 2:
            changes.append(self.exact(lambda p: p(t), functools.partial(change, widths[1], w)))
        self.compare_estimate(estimate, sum(map(abs, changes)))

    def coefficients(self):
        result = np.array(self.p.coefficients(), object).reshape(7, -1)
        for j, column in enumerate(result.T):
            terms = [
                self.exact(lambda p, i=i: p.pieces[0].top[i], lambda p, j=j: p.pieces[0].top[j])
                for i in range(7)
            ]
            self.compare_powers(column, terms)


@functools.cache
def exact_lines(grid, name, placement):
    d, widths = data(name, placement)[1], GRIDS[grid]
    return [windows(widths[0], d.x, y) for y in ([d.y] if len(widths) == 1 else d.columns)]


class NodesCell(Cell):
    @functools.cached_property
    def p(self):
        return pi.Nodes(self.given.x, self.numbers.field)

    @property
    def exact(self):
        return exact_basis(self.name, self.placement)

    def weights(self):
        """They may have any common factor."""
        result = self.p.weights
        truths = [p.pieces[0].top[-1] for p in self.exact]
        if isinstance(result[0], float | np.floating) and not 0 < abs(result[0]) < math.inf:
            return self.faults.append(f"wrong value: a weight of {result[0]}")
        factor = self.numbers.stored(result[0]) / truths[0]
        self.certified = False  # the factor has its own rounding
        self.compare(result, [truth * factor for truth in truths], 0)

    def basis(self):
        self.compare(
            self.p.basis(self.given.t), [[p(t) for p in self.exact] for t in self.stored.t]
        )

    def derivative_weights(self):
        result = self.p.derivative_weights(self.given.t[1], 2)
        truths = [p.derivative.derivative(self.stored.t[1]) for p in self.exact]
        self.compare(result, truths, 1 / self.step**2)

    def quadrature_weights(self):
        result = self.p.quadrature_weights(*self.given.t[:2])
        self.compare(result, [p.integral(*self.stored.t[:2]) for p in self.exact], self.step)

    def differentiation_matrix(self):
        result = self.p.differentiation_matrix()
        truths = [[p.derivative(t) for p in self.exact] for t in self.stored.x]
        self.compare(result, truths, 1 / self.step)


@functools.cache
def exact_basis(name, placement):
    x = data(name, placement)[1].x
    return [polynomial(x, [x[0] * 0 + int(j == k) for j in range(7)]) for k in range(7)]


VALUES = ["one number", "array", "derivative", "second derivative", "integral", "error_estimate"]
METHODS = {
    **{curve: [*VALUES, "antiderivative", "roots", "maximum", "minimum"] for curve in CURVES},
    **{grid: [*VALUES, "whole integral"] for grid in GRIDS},
    "Nodes": [
        "weights",
        "basis",
        "derivative_weights",
        "quadrature_weights",
        "differentiation_matrix",
    ],
}
for whole_polynomial in ("interpolate", "hermite"):
    METHODS[whole_polynomial] += ["coefficients", "chebyshev_coefficients", "divided_differences"]
METHODS["area of a polynomial"] += ["coefficients", "chebyshev_coefficients"]
METHODS["one-axis grid"] += ["coefficients"]
METHODS["two-axis grid"] += ["coefficients"]


def placements(curve, method, name):
    """Exact fields need few. The reference cannot search or integrate on all lopsided rows."""
    if not FIELDS[name].roundoff:
        return ["plain", "timestamps"]
    hard = method in EXTREMA | {"roots", "error_estimate"} or (
        curve in QUOTIENTS and (method in INTEGRALS or curve != "floater_hormann")
    )
    left_out = {"lopsided"} if hard else set()
    if name in ("mp", "Decimal", "opaque"):  # their range has no practical limit
        left_out |= {"years", "huge"}
    return [placement for placement in PLACEMENTS if placement not in left_out]


def beyond_the_field(method, name, placement):
    """float32 cannot tell timestamps apart, nor hold the sixth power of a tiny or huge step."""
    powers = method in ("coefficients", "divided_differences") and placement in ("tiny", "huge")
    return name == "float32" and (placement == "timestamps" or powers)


def faults(curve, method, name, placement):
    kind = CurveCell if curve in CURVES else GridCell if curve in GRIDS else NodesCell
    cell, excused = kind(curve, name, placement), beyond_the_field(method, name, placement)
    with warnings.catch_warnings(record=True, action="always") as caught:
        try:
            getattr(cell, method.replace(" ", "_"))()
        except pi.InterpolationError as error:
            return [] if excused or may_refuse(curve, method, name) else [f"refused: {error}"]
    if foreign := [w for w in caught if not issubclass(w.category, pi.AccuracyWarning)]:
        return [f"foreign warning: {foreign[0].message!r}"]
    if not caught:
        return cell.faults
    if not (excused or may_warn(method, cell.numbers, placement)):
        return [f"needless warning: {caught[0].message}"]
    certified = cell.certified or (name, method) == ("float", "coefficients")
    return cell.faults if certified else []


@pytest.mark.parametrize(
    ("curve", "method", "name"),
    [(curve, method, name) for curve in METHODS for method in METHODS[curve] for name in FIELDS],
)
def test_cell(curve, method, name):
    found = {where: faults(curve, method, name, where) for where in placements(curve, method, name)}
    if report := [f"{where}: {listed[0]}" for where, listed in found.items() if listed]:
        pytest.fail("\n".join(report), pytrace=False)
