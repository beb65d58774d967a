"""Right answers by textbook formulas in exact arithmetic. Nothing here uses polyinterp."""

import math
from fractions import Fraction

from gmpy2 import mpq

ROUNDOFF = mpq(1, 2**53)
LEAST_FLOAT = mpq(1, 2**1074)


def exact(value):
    """The exact value of a real number of any type, as a quick fraction."""
    if hasattr(value, "_mpf_"):
        sign, mantissa, exponent, _ = value._mpf_
        return (-1) ** sign * mpq(mantissa) * mpq(2) ** exponent
    if hasattr(value, "item"):
        value = value.item()
    return mpq(Fraction(value) if isinstance(value, str) else value)


def exacts(values):
    return [exact(value) for value in values]


def basis(x, t):
    """l_0(t) .. l_L(t), from their definition."""
    return [
        math.prod((t - other) / (node - other) for i, other in enumerate(x) if i != k)
        for k, node in enumerate(x)
    ]


def coefficients(x, y):
    """By Neville's scheme on polynomials, which the library does not use."""
    level = [[value] for value in y]
    for span in range(1, len(x)):
        level = [
            [
                (high_up - x[k] * high - low_up + x[k + span] * low) / (x[k + span] - x[k])
                for low, low_up, high, high_up in zip([*a, 0], [0, *a], [*b, 0], [0, *b])
            ]
            for k, (a, b) in enumerate(zip(level, level[1:]))  # noqa: RUF007
        ]
    return level[0]


def horner(terms, t):
    total = 0
    for term in reversed(terms):
        total = total * t + term
    return total


def horner_modulo(terms, t, p):
    total = 0
    for term in reversed(terms):
        total = (total * t + term) % p
    return total


def derivative(terms, order=1):
    return [term * math.perm(k, order) for k, term in enumerate(terms)][order:]


def integral(terms, a, b):
    return sum(term * (b ** (k + 1) - a ** (k + 1)) / (k + 1) for k, term in enumerate(terms))


def residue(fraction, p):
    return int(fraction.numerator) * pow(int(fraction.denominator), -1, p) % p


def binary_product(a, b, modulus):
    """In GF(2^m), a bit at a time."""
    product = 0
    while b:
        product ^= a if b & 1 else 0
        a, b = min(a << 1, a << 1 ^ modulus), b >> 1
    return product


def float_value_and_bound(x, y, t):
    """The exact interpolant of float data, and the error that is promised for it."""
    y = exacts(y)
    weights = basis(exacts(x), exact(t))
    bound = (5 * len(y) + 5) * ROUNDOFF * sum(abs(w * v) for w, v in zip(weights, y))
    if sum(map(abs, weights)) < 10:
        bound = max(bound, 8 * ROUNDOFF * max(map(abs, y)))
    return sum(w * v for w, v in zip(weights, y)), bound + LEAST_FLOAT


def has_digits(result, truth, digits):
    """Whether the result has that many right digits; zero must be zero."""
    return abs(exact(result) - truth) * 10**digits <= abs(truth)


def within_an_ulp(result, truth):
    return abs(exact(result) - truth) <= exact(math.ulp(float(truth)))


class Quadratic:
    """a + b * sqrt(d) with rational a and b. It cannot be hashed, so fields must not rely on it."""

    __hash__ = None

    def __init__(self, a, b, d):
        self.a, self.b, self.d = exact(a), exact(b), d

    def _like(self, other):
        return other if isinstance(other, Quadratic) else Quadratic(other, 0, self.d)

    def __repr__(self):
        return f"{self.a} + {self.b}*sqrt({self.d})"

    def __eq__(self, other):
        other = self._like(other)
        return (self.a, self.b) == (other.a, other.b)

    def __add__(self, other):
        other = self._like(other)
        return Quadratic(self.a + other.a, self.b + other.b, self.d)

    def __mul__(self, other):
        a, b, other = self.a, self.b, self._like(other)
        return Quadratic(a * other.a + self.d * b * other.b, a * other.b + b * other.a, self.d)

    __radd__, __rmul__ = __add__, __mul__

    def __sub__(self, other):
        return self + other * -1

    def __rsub__(self, other):
        return self * -1 + other

    def __truediv__(self, other):
        other = self._like(other)
        norm = other.a**2 - self.d * other.b**2
        return self * Quadratic(other.a / norm, -other.b / norm, self.d)

    def __pow__(self, count):
        return math.prod([self] * count, start=self._like(1))


def gaussian(value):
    """The exact value of a complex number."""
    return Quadratic(value.real, value.imag, -1)
