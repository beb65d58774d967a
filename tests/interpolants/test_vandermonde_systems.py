from fractions import Fraction

import numpy as np
import pytest
import sympy

from polyinterp import AccuracyWarning, Field, InterpolationError, interpolate, vandermonde
from tests import reference
from tests.own_fields import DecimalField

X, Y = [3, -1, Fraction(1, 2), 0, 7], [2, 7, -1, 8, Fraction(1, 4)]
V = sympy.Matrix([[sympy.sympify(node) ** k for k in range(5)] for node in X])
TRUTH = {
    "matrix": V,
    "determinant": [V.det()],
    "inverse": V.inv(),
    "solve": V.solve(sympy.Matrix(Y)),
    "solve_transposed": V.T.solve(sympy.Matrix(Y)),
}


@pytest.mark.parametrize("name", TRUTH)
def test_every_field_agrees_with_sympy(name):
    def result(field):
        arguments = (X, Y) if "solve" in name else (X,)
        return np.ravel(getattr(vandermonde, name)(*arguments, field=field)).tolist()

    truth = [Fraction(entry.p, entry.q) for entry in TRUTH[name]]
    assert result("rational") == truth
    assert result("gf:65537") == [reference.residue(entry, 65537) for entry in truth]
    for field, error in [("float", 1e-13), ("mp:40", 1e-37)]:
        pairs = zip(reference.exacts(result(field)), reference.exacts(truth), strict=True)
        assert max(abs(a - b) for a, b in pairs) < error


def test_numpy_integers_do_not_wrap():
    assert max(map(max, vandermonde.matrix(np.arange(1, 18)))) == 48661191875666868481


@pytest.mark.parametrize("field", ["float", "mp:20", "rational", "gf:7", "gf:2^8"])
def test_the_smallest_and_the_singular(field):
    assert vandermonde.determinant([0], field) == 1
    assert list(vandermonde.solve([0], [5], field)) == [5]
    assert list(vandermonde.solve([0, 1], [0, 0], field)) == [0, 0]
    assert np.ravel(vandermonde.inverse([0], field)).tolist() == [1]
    assert vandermonde.determinant([1, 2, 1], field) == 0
    with pytest.raises(InterpolationError, match=r"x\[0\] and x\[2\]"):
        vandermonde.inverse([1, 2, 1], field)


@pytest.mark.parametrize("field", ["float", "mp:20"])
def test_roots_of_unity_are_solved_without_a_warning(field):
    x = np.exp(2j * np.pi * np.arange(16) / 16)
    y = np.cos(np.arange(32.0)).reshape(16, 2)
    solution = np.array(vandermonde.solve(x, y, field), complex)
    np.testing.assert_allclose(solution, np.fft.fft(y, axis=0) / 16, atol=1e-12)
    inverse = np.array(vandermonde.inverse(x, field), complex)
    np.testing.assert_allclose(inverse @ vandermonde.matrix(x), np.eye(16), atol=1e-12)


@pytest.mark.parametrize("field", ["float", "mp:15"])
def test_lost_digits_warn(field):
    x = np.linspace(1, 2, 30)
    with pytest.warns(AccuracyWarning, match="ill-conditioned"):
        solution = vandermonde.solve(x, np.exp(50 * x) ** -0.02 + x**3, field)
    assert len(solution) == 30
    moments = [float(sum(Fraction(node) ** k for node in x)) for k in range(30)]
    with pytest.warns(AccuracyWarning, match="ill-conditioned"):
        vandermonde.solve_transposed(x, moments, field)


def test_a_silent_float_solve_has_half_the_digits():
    x = np.linspace(-1, 1, 12)
    truth = interpolate(x, np.exp(x)).coefficients()
    assert abs(vandermonde.solve(x, np.exp(x)) - truth).max() < 1e-8


@pytest.mark.parametrize(("scale", "fault"), [(1e200, "too large"), (1e-200, "too small")])
def test_a_determinant_beyond_floats_warns(scale, fault):
    with pytest.warns(AccuracyWarning, match=fault):
        vandermonde.determinant(np.arange(3) * scale)


def test_a_solve_warns_even_where_twice_the_precision_fails_alike():
    with pytest.warns(AccuracyWarning, match="half the digits"):
        vandermonde.solve([0, 1, "1e-130"], [1, 0, 1], "mp:50")


class Singles(Field):
    is_exact, is_ordered, unit_roundoff = False, True, 2.0**-24

    def convert(self, value):
        return np.float32(value)


@pytest.mark.parametrize("field", [DecimalField(), Singles()], ids=repr)
def test_a_field_of_your_own_warns_when_half_its_digits_are_lost(field):
    x = np.linspace(1, 2, 30, dtype=np.float32).tolist()
    moments = [sum(Fraction(node) ** k for node in x) for k in range(30)]
    for solve, right in (
        (vandermonde.solve, [t**3 / 3 for t in x]),
        (
            vandermonde.solve_transposed,
            moments,
        ),
    ):
        with pytest.warns(AccuracyWarning, match="half the digits"):
            solve(x, right, field)


@pytest.mark.parametrize("field", [DecimalField(), Singles()], ids=repr)
@pytest.mark.parametrize("name", ["solve", "solve_transposed", "inverse"])
def test_a_field_of_your_own_is_quiet_when_it_is_right(field, name):
    found = getattr(vandermonde, name)(*(X, Y)[: 1 + ("solve" in name)], field=field)
    assert np.array(found, float).ravel() == pytest.approx([*map(float, TRUTH[name])], abs=1e-5)
    assert vandermonde.solve([0, 1, 3], [1, 2, 10], field) == [1, 0, 1]


@pytest.mark.parametrize("scale", [1e-15, 1e15])
def test_a_field_of_your_own_warns_when_its_range_is_left(scale):
    with pytest.warns(AccuracyWarning, match="half the digits"):
        vandermonde.inverse(np.arange(1, 6) * scale, Singles())
