import math
import pickle
import random
from fractions import Fraction

import mpmath
import numpy as np
import pytest
import sympy

from polyinterp import (
    AccuracyWarning,
    InterpolationError,
    Polynomial,
    approximate,
    chebyshev_points,
    floater_hormann,
    hermite,
    interpolate,
    interpolate_local,
)
from tests.own_fields import Mod101

ORDERED = ["float", "rational", "mp:40"]


def with_roots(roots, field, x=range(-4, 5)):
    return interpolate(x, [math.prod(Fraction(t) - r for r in roots) for t in x], field)


def floats(numbers):
    return [float(number) for number in numbers]


def test_all_637_roots_of_a_fast_sine():
    roots = approximate(lambda x: np.sin(1000 * x), -1, 1).roots()
    assert roots == pytest.approx(np.arange(-318, 319) * np.pi / 1000, abs=2e-15)


def test_zeros_of_a_bessel_function_to_50_digits():
    roots = approximate(lambda x: mpmath.besselj(0, x), 0, 10, field="mp:52").roots()
    with mpmath.workdps(60):
        assert len(roots) == 3
        assert all(abs(r - mpmath.besseljzero(0, k)) < 1e-50 for k, r in enumerate(roots, 1))


def test_gauss_legendre_nodes_to_50_digits():
    legendre = sympy.legendre_poly(12, polys=True)
    x = [sympy.Rational(k, 6) for k in range(-6, 7)]
    roots = interpolate(x, [legendre.eval(t) for t in x], "mp:50").roots()
    with mpmath.workdps(60):
        known = [mpmath.mpf(root) for root in legendre.nroots(60)]
        assert len(roots) == 12
        assert all(abs(a / b - 1) < 1e-50 for a, b in zip(roots, known))


@pytest.mark.parametrize("field", ORDERED)
@pytest.mark.parametrize(
    "roots",
    [
        ["1/2", "1/2"],
        ["1/3", "1/3", "-5/2"],
        [-4, 1, 4],
        [-4, -4, 4, 4],
        ["1/4", "1/4", "1/4"],
        ["1/2", "0.50001"],
        [-7, 5],
    ],
)
def test_each_root_comes_once(roots, field):
    roots = [Fraction(root) for root in roots]
    inside = sorted({root for root in roots if abs(root) <= 4})
    assert floats(with_roots(roots, field).roots()) == pytest.approx(floats(inside), abs=2e-6)


def test_exact_data_part_a_pair_that_floats_could_not():
    pair = [Fraction(1, 3), Fraction(1, 3) + Fraction(1, 10**30)]
    assert with_roots(pair, "rational").roots() == pair


@pytest.mark.parametrize("field", ORDERED)
def test_a_near_miss_is_no_root(field):
    assert not len(with_roots([Fraction(1, 2)] * 2, field).roots(Fraction(-1, 10**9)))


def test_an_irrational_root_of_rational_data_has_the_precision_of_mpmath():
    with mpmath.workdps(70):
        (root,) = interpolate([0, 1, 2], [0, 1, 4]).roots(2)
        assert abs(root - mpmath.sqrt(2)) < 1e-69


@pytest.mark.parametrize("field", ORDERED)
def test_roots_between_other_ends(field):
    assert floats(with_roots([-7, 5], field).roots(between=(9, -9))) == pytest.approx([-7, 5])


@pytest.mark.parametrize("field", ORDERED)
def test_a_stretch_at_the_value_is_an_error_that_names_it(field):
    with pytest.raises(InterpolationError, match="from 1 to 3"):
        interpolate_local(range(5), [0, 2, 2, 2, 5], 2, field).roots(2)
    with pytest.raises(InterpolationError, match="from 0 to 2"):
        interpolate([0, 1, 2], [3, 3, 3], field).roots(3)


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.filterwarnings("ignore:the polynomial swings")  # as random y on uneven rows do
def test_float_roots_and_peaks_of_windows_are_those_of_exact_arithmetic(seed):
    generator = random.Random(seed)
    x, y = sorted(generator.sample(range(40), 14)), [generator.randint(-9, 9) for _ in range(14)]
    rounded, exact = (interpolate_local(x, y, 4, field) for field in ["float", "rational"])
    assert rounded.roots(1) == pytest.approx(floats(exact.roots(1)), abs=1e-7)
    assert rounded.maximum()[1] == pytest.approx(float(exact.maximum()[1]), rel=1e-13)
    assert rounded.integral(x[0], x[9]) == pytest.approx(exact.integral(x[0], x[9]), abs=1e-11)


@pytest.mark.parametrize("field", ORDERED)
def test_a_jump_and_a_wrap_are_no_roots(field):
    jumping = interpolate_local([0, 1, 1, 2], [-2, -1, 1, 2], 2, field, breaks=[1])
    assert not len(jumping.roots())
    angle = interpolate_local([0, 1, 2], [350, 358, 6], 2, field, wrap=360)
    assert not len(angle.roots(180))
    assert floats(angle.roots(2)) == pytest.approx([1.5])


@pytest.mark.parametrize("field", ["gf:101", "gf:2^8", Mod101()])
def test_roots_in_a_finite_field_are_all_that_a_search_finds(field):
    p = interpolate([1, 2, 3, 4, 5], [0, 7, 0, 9, 7], field)
    everything = range(p.field.order)
    for value in (0, 7):
        assert list(p.roots(value)) == [t for t in everything if p(t) == value]


def test_roots_in_a_long_prime_field():
    assert interpolate([0, 1, 2], [0, 1, 4], "gf:2^255-19").roots(9) == [3, 2**255 - 22]


def test_each_column_has_roots_of_its_own():
    assert interpolate([0, 1, 2], [[-1, 1], [0, 1], [1, 2]]).roots() == [[1], []]


@pytest.mark.parametrize("field", ORDERED)
def test_extrema_inside_and_at_an_end(field):
    p = interpolate([0, 1, 3], [1, 0, 4], field)
    assert floats(p.minimum()) == pytest.approx([1, 0], abs=1e-8)
    assert floats(p.maximum()) == [3, 4]


def test_the_least_value_of_the_gamma_function():
    place, value = approximate(mpmath.gamma, 1, 2, field="mp:30").minimum()
    assert mpmath.nstr(place, 25) == "1.46163214496836234126266"
    assert mpmath.nstr(value, 25) == "0.8856031944108887002788159"


def test_antiderivatives_start_at_the_lower_end_or_at_zero():
    assert interpolate([1, 2, 3], [3, 12, 27]).antiderivative().coefficients() == [-1, 0, 0, 1]
    assert interpolate([1, 2, 3], [3, 12, 27], "gf:31").antiderivative()(2) == 8
    assert hermite([0, 1], [[0, 0], [1, 3]]).antiderivative()(2) == 4
    t = np.linspace(0, 200, 9)
    assert approximate(np.cos, 0, 200).antiderivative()(t) == pytest.approx(np.sin(t), abs=1e-12)


@pytest.mark.parametrize("field", ORDERED)
def test_integrals_of_windows_and_of_quotients(field):
    x = range(8)
    cubes = [t**3 for t in x]
    for curve in interpolate_local(x, cubes, 4, field), floater_hormann(x, cubes, 3, field):
        assert floats(curve.integral([0, 6], [2, 1])) == pytest.approx([4, (1 - 6**4) / 4])
        rising = pickle.loads(pickle.dumps(curve.antiderivative()))
        assert float(rising(2)) == pytest.approx(4)
        assert float(rising.derivative()(2)) == pytest.approx(8)


def test_windows_of_two_integrate_as_trapezoids():
    assert interpolate_local([0, 1, 3], [0, 2, 1], 2).integral(0, 3) == 4


def test_an_integral_that_divides_by_the_characteristic_is_refused():
    with pytest.raises(InterpolationError, match="divides by 3"):
        interpolate([0, 1, 2], [0, 1, 1], "gf:3").antiderivative()(1)


@pytest.mark.parametrize("field", ORDERED)
def test_chebyshev_coefficients_of_a_cube(field):
    p = interpolate([-1, 0, "1/2", 1], [-1, 0, "1/8", 1], field)
    assert floats(p.chebyshev_coefficients()) == [0, 0.75, 0, 0.25]


@pytest.mark.parametrize("count", [20, 300])
def test_chebyshev_coefficients_of_exp_are_bessel_values(count):
    x = chebyshev_points(count)
    known = [float(mpmath.besseli(k, 1)) * (2 if k else 1) for k in range(12)]
    found = interpolate(x, np.exp(x)).chebyshev_coefficients()
    assert found[:12] == pytest.approx(known, abs=2e-15)


@pytest.mark.parametrize(
    ("ask", "cause"),
    [
        (lambda: interpolate([0, 1], [1j, 2]).roots(), "y is complex"),
        (lambda: interpolate([0, 1], [1, 2], "gf:7").maximum(), "ordered field"),
        (lambda: interpolate([0, 1], [1, 2]).roots([1, 2]), "single number"),
        (lambda: interpolate([0, 1], [1, 2]).roots(between=3), "pair"),
        (lambda: interpolate([0, 1], [0, 0], "gf:7").roots(), "everywhere"),
    ],
)
def test_a_question_with_no_answer_names_the_cause(ask, cause):
    with pytest.raises(InterpolationError, match=cause):
        ask()


def test_newtons_table_and_lagranges_formula():
    p = interpolate([0, 1, 3], [1, 2, 10])
    assert p.divided_differences() == [[1, 2, 10], [1, 4], [1]]
    x = sympy.Symbol("x")
    assert sympy.expand(sympy.sympify(str(p.lagrange_form()))) == p(x) == x**2 + 1
    assert hermite([0, 1], [[0, 0], [1, 3]]).divided_differences()[-1] == [1]
    assert p.polynomial() == Polynomial([1, 0, 1])


def test_a_small_integral_keeps_its_digits_beside_large_ones():
    x = np.arange(61.0)
    a, b = np.array([[0, 50, 0, 59.5, 3 - 1e-9, 7], [1, 60, 1e-12, 41.25, 3 + 1e-9, 7]])
    for y in np.exp(-x), x:
        exact = interpolate_local(x, y, 4, "rational").integral([*map(Fraction, a)], b.tolist())
        found = interpolate_local(x, y, 4).integral(a, b)
        assert found == pytest.approx(floats(exact), rel=1e-13, abs=0)


def test_integrals_near_and_past_the_greatest_float():
    assert interpolate_local([0.0, 1], [1e308, 1e308], 2).integral(0, 1) == pytest.approx(1e308)
    for window in 2, 3:
        with pytest.warns(AccuracyWarning, match="too large"):
            assert interpolate_local([0.0, 1, 2], [0, 1, 4], window).integral(0, 1e200) == math.inf
