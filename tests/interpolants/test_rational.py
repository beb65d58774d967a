import math
import pickle
import random
from fractions import Fraction

import mpmath
import numpy as np
import pytest
import scipy.interpolate
import scipy.special
import sympy

from polyinterp import AccuracyWarning, InterpolationError, Polynomial, interpolate_rational
from polyinterp.fields import residues

X = range(8)
Y = [Fraction(x * x + 1, x + 2) for x in X]


def test_eight_samples_give_the_function_back():
    r, x = interpolate_rational(X, Y), sympy.Symbol("x")
    assert r(20) == Fraction(401, 22)
    assert (r.numerator, r.denominator) == (Polynomial([1, 0, 1]), Polynomial([2, 1]))
    assert (r.poles(), r.roots(2), r.derivative()(0)) == ([-2], [3], Fraction(-1, 4))
    assert r(x) == (x**2 + 1) / (x + 2)


@pytest.mark.parametrize("field", ["float", "mp:30", "rational", "gf:101"])
def test_in_every_field_and_through_a_pickle(field):
    r = pickle.loads(pickle.dumps(interpolate_rational(X, Y, field=field)))
    assert (r.numerator.degree, r.denominator.degree) == (2, 1)
    right = 401 * pow(22, -1, 101) % 101 if field == "gf:101" else 401 / 22
    assert float(r(20)) == pytest.approx(right, rel=1e-11)


@pytest.mark.parametrize("seed", range(10))
@pytest.mark.parametrize("field", ["rational", "gf:2^61-1"])
def test_random_quotients_are_found_with_and_without_their_degrees(seed, field):
    generator = random.Random(seed)
    top, bottom = degrees = generator.randrange(5), generator.randrange(5)
    above, below = (
        Polynomial([*(generator.randrange(1, 99) for _ in range(degree)), 1]) for degree in degrees
    )
    x = range(top + bottom + 2)
    y = [above(t) / below(t) for t in x]
    for given in (None, degrees):
        r = interpolate_rational(x, y, given, field)
        assert r.numerator * below == r.denominator * above


def test_without_a_spare_point_nothing_is_confirmed():
    with pytest.raises(InterpolationError, match="confirmed by a spare one"):
        interpolate_rational(X[:4], Y[:4])
    assert interpolate_rational(X[:4], Y[:4], (2, 1))(20) == Fraction(401, 22)


@pytest.mark.parametrize("field", ["float", "mp:30", "rational", "gf:101"])
def test_an_unattainable_point_is_named(field):
    with pytest.raises(InterpolationError, match=r"y\[0\] is unattainable"):
        interpolate_rational([0, 1, 2], [1, 2, 2], (1, 1), field)


@pytest.mark.parametrize(
    ("f", "x", "real_poles"),
    [
        (np.tan, np.linspace(-3, 3, 200), [-np.pi / 2, np.pi / 2]),
        (abs, np.linspace(-1, 1, 201), []),
        (scipy.special.gamma, np.linspace(-1.5, 1.5, 100), [-1, 0]),
    ],
)
@pytest.mark.filterwarnings("ignore::RuntimeWarning")  # SciPy's, of its own spurious poles
def test_as_accurate_as_scipy_and_free_of_spurious_poles(f, x, real_poles):
    ours, theirs = interpolate_rational(x, f(x)), scipy.interpolate.AAA(x, f(x))
    t = (x[1:] + x[:-1]) / 2 + 1e-3
    errors = [(abs(r(t) - f(t)) / np.maximum(abs(f(t)), 1)).max() for r in (ours, theirs)]
    assert errors[0] <= 3 * errors[1]
    poles = np.asarray(ours.poles(), complex)
    inside = poles[(abs(poles.imag) < 1e-9) & (abs(poles.real) < x[-1])]
    assert inside.real == pytest.approx(real_poles, abs=1e-9)


def test_the_pole_of_tan_in_mp():
    with mpmath.workdps(50):
        x = mpmath.linspace(0, 3, 40)
        r = interpolate_rational(x, [mpmath.tan(t) for t in x], field="mp:30")
        assert min(abs(pole - mpmath.pi / 2) for pole in r.poles()) < 1e-27


def test_rounded_data_warn():
    x = np.linspace(0, 1, 30)
    with pytest.warns(AccuracyWarning, match="noisy"):
        r = interpolate_rational(x, np.exp(x).round(4))
    assert r(0.5) == pytest.approx(np.exp(0.5), abs=2e-4)


@pytest.mark.parametrize("field", ["float", "mp:30", "rational"])
def test_an_integral_is_right_or_names_the_pole_in_its_way(field):
    r = interpolate_rational(X, Y, field=field)
    assert float(r.integral(0, 2)) == pytest.approx(5 * np.log(2) - 2, rel=1e-12)
    with pytest.raises(InterpolationError, match="pole at -2"):
        r.integral(-3, 0)


@pytest.mark.parametrize(
    ("degrees", "cause"), [(3, "a pair"), ((5, 5), "need 11 points"), ((1, 1), "passes through")]
)
def test_degrees_that_cannot_be_met(degrees, cause):
    with pytest.raises(InterpolationError, match=cause):
        interpolate_rational(X, Y, degrees)


@pytest.mark.parametrize("seed", range(15))
def test_a_pole_is_no_root(seed):
    generator = random.Random(seed)
    poles = [Fraction(2 * generator.randrange(72) + 1, 16) for _ in range(1 + seed % 3)]
    zeros = [Fraction(k, 7) for k in sorted(generator.sample(range(63), seed % 4))]
    y = [math.prod(t - z for z in zeros) / math.prod(t - p for p in poles) for t in range(12)]
    assert interpolate_rational(range(12), y, field="float").roots() == pytest.approx(zeros)


def test_roots_beside_simple_and_double_poles():
    x = np.arange(10.0)
    simple, double = (interpolate_rational(x, (x - 2.5) ** power) for power in (-1, -2))
    assert not len(simple.roots())
    assert simple.roots(1e9) == pytest.approx([2.5 + 1e-9], abs=1e-13)
    assert double.roots(100) == pytest.approx([2.4, 2.6])
    with pytest.raises(InterpolationError, match=r"pole at 2\.5"):
        double.integral(0, 5)


def test_roots_within_the_misfit_are_warned_of():
    x = np.linspace(0, 60, 200)
    with pytest.warns(AccuracyWarning, match="within rounding of the value from .* to 60"):
        assert len(interpolate_rational(x, np.exp(-x)).roots()) == 1


@pytest.mark.parametrize("order", range(3))
@pytest.mark.parametrize("formula", ["1/(1 + 25*x**2)", "x**3/(x - 2)", "x**2 + 1"])
def test_far_from_the_samples_the_degrees_hold(formula, order):
    x, t = np.linspace(-1, 1, 20), [-1e8, 0.5, 7.0]
    f, right = (sympy.lambdify("x", sympy.diff(formula, "x", k)) for k in (0, order))
    found = interpolate_rational(x, f(x)).derivative(order)(t)
    assert found == pytest.approx([*map(right, t)], rel=1e-11, abs=0)


@pytest.mark.parametrize("residue", [1e-4, 1e-8])
def test_a_weak_pole_that_spare_points_confirm_is_kept(residue):
    x = np.linspace(-1, 1, 20)
    assert interpolate_rational(x, x + residue / (x - 0.3)).poles() == pytest.approx([0.3])


@pytest.mark.parametrize("field", ["float", "mp:30", "rational"])
def test_all_unattainable_points_are_named(field):
    with pytest.raises(InterpolationError, match=r"y\[1\], y\[2\] are unattainable"):
        interpolate_rational([0, 1, 2], [0, 1, 4], (0, 2), field)


@pytest.mark.parametrize("field", ["float", "mp:30", "rational"])
def test_a_pole_may_lie_between_two_intervals(field):
    totals = interpolate_rational(X, Y, field=field).integral([-4, 0], [-3, 1])
    assert [*map(float, totals)] == pytest.approx([-5.5 - 5 * np.log(2), 5 * np.log(1.5) - 1.5])


def test_an_error_estimate_without_spare_points():
    r, t = interpolate_rational(range(4), [1, 3, 2, 8], (2, 1)), Fraction(1, 2)
    assert r.error_estimate(t) == abs(r(t) - interpolate_rational([0, 2, 3], [1, 2, 8], (1, 1))(t))
    assert interpolate_rational([0, 1], [1, 3], (1, 0)).error_estimate(t) == 1


@pytest.mark.parametrize("field", ["float", "mp:30", "rational"])
def test_poles_among_times_are_times(field):
    x = np.datetime64("2024-01-01T00") + np.arange(8)
    y = [Fraction(2, (2 * k - 5) * (k * k + 1)) for k in range(8)]
    (pole,) = interpolate_rational(x, y, field=field).poles()
    assert abs(pole - np.datetime64("2024-01-01T02:30")) < np.timedelta64(1, "us")


@pytest.mark.parametrize("scale", [1e-200, 1e200])
def test_poles_at_extreme_sizes(scale):
    x = np.linspace(-1, 1, 20)
    assert interpolate_rational(x * scale, 1 / scale / (x + 2)).poles() / scale == pytest.approx(-2)


def test_high_exact_degrees():
    generator = random.Random(0)
    y = [generator.randint(1, 99) for _ in range(80)]
    r = interpolate_rational(range(80), y, (40, 39))
    assert (r.numerator.degree, r.denominator.degree) == (40, 39)
    assert r.numerator(range(80)) == [a * b for a, b in zip(y, r.denominator(range(80)))]


@pytest.mark.parametrize("seed", range(20))
def test_an_outlier_is_not_taken_for_a_pole(seed):
    x = np.sort(np.random.default_rng(seed).uniform(-1, 1, 40))
    with pytest.warns(AccuracyWarning, match="noisy"):
        r = interpolate_rational(x, x * x + 1e-5 * (x == x[20]))
    assert r.integral(-1, 1) == pytest.approx(2 / 3, abs=1e-4)


@pytest.mark.parametrize("seed", range(10))
@pytest.mark.parametrize("field", ["float", "mp:30"])
def test_a_gross_outlier_is_named(seed, field):
    x = np.sort(np.random.default_rng(seed).choice(np.arange(-60.0, 60), 20, replace=False))
    with pytest.raises(InterpolationError, match=r"y\[9\] is unattainable"):
        interpolate_rational(x, x * x + 1000 * (x == x[9]), field=field)


def test_a_weak_pole_close_beside_a_sample_is_kept():
    x = np.linspace(-1, 1, 41)
    pole = x[13] + 1e-5
    r = interpolate_rational(x, np.exp(x) + 1e-7 / (x - pole))
    assert abs(r.poles() - pole).min() < 1e-6


def test_three_poles_among_twelve_samples():
    x, poles = np.arange(12.0), [25 / 16, 47 / 16, 79 / 16]
    r = interpolate_rational(x, (x - 18 / 7) * (x - 7) / math.prod(x - pole for pole in poles))
    assert (r.poles(), r.roots()) == (pytest.approx(poles), pytest.approx([18 / 7, 7]))


@pytest.mark.parametrize("field", ["float", "mp:30"])
@pytest.mark.parametrize("count", [3, 4, 5, 7])
def test_a_fit_that_no_spare_point_confirms_warns(field, count):
    x = np.arange(count) / 4
    with pytest.warns(AccuracyWarning, match="noisy, or too few"):
        interpolate_rational(x, np.exp(x), field=field)


@pytest.mark.parametrize("wrong", [0, 2, 19])
@pytest.mark.parametrize("f", [lambda x: np.sin(3 * x), lambda x: np.exp(2j * x)])
def test_an_outlier_is_found_though_other_nodes_could_hide_it(f, wrong):
    x = np.sort(np.random.default_rng(1).uniform(-1, 1, 20))
    with pytest.raises(InterpolationError, match=rf"y\[{wrong}\] is unattainable"):
        interpolate_rational(x, f(x) + 10 * (x == x[wrong]))


@pytest.mark.parametrize(("length", "count"), [(40, 300), (100, 500)])
@pytest.mark.parametrize(
    "f",
    [np.sin, scipy.special.j0, lambda x: np.exp(1j * x), lambda x: np.exp(-x) + 1e-5 * np.sin(x)],
)
def test_many_waves_are_not_taken_for_noise(f, length, count):
    x, t = np.linspace(0, length, count), np.linspace(0, length, 777)
    assert abs(interpolate_rational(x, f(x))(t) - f(t)).max() < 1e-12 * length / 40


def test_many_waves_beside_a_pole_or_rounded():
    x = np.linspace(0, 60, 300)
    assert abs(interpolate_rational(x, np.sin(x) + 1 / (x - 10)).poles() - 10).min() < 1e-10
    with pytest.warns(AccuracyWarning, match="noisy"):
        assert interpolate_rational(x, np.sin(x).round(4))(7) == pytest.approx(np.sin(7), abs=1e-3)


def test_many_waves_in_mp():
    with mpmath.workdps(30):
        x = mpmath.linspace(0, 40, 100)
        r = interpolate_rational(x, [*map(mpmath.sin, x)], field="mp:16")
        assert abs(r(21) - mpmath.sin(21)) < 1e-14


@pytest.mark.parametrize("degrees", [(8, 8), (15, 15), (20, 10), (5, 18)])
@pytest.mark.parametrize(
    "f", [lambda k: (1 + Fraction(1, k)) ** k, lambda k: k**k, lambda k: Fraction(k, 32) ** 70]
)
def test_exact_points_in_mp_keep_the_degrees_that_they_need(f, degrees):
    x = range(1, sum(degrees) + 2)
    r, right = (interpolate_rational(x, [*map(f, x)], degrees, n) for n in ("mp:30", "rational"))
    assert (r.numerator.degree, r.denominator.degree) == degrees
    with mpmath.workdps(40):
        assert abs(r(333) * right(333).denominator / right(333).numerator - 1) < 1e-29


def test_so_do_complex_points():
    x, y = range(1, 32), [k**k for k in range(1, 32)]
    right = interpolate_rational(x, y, (15, 15))(333)
    r = interpolate_rational([1j * k for k in x], y, (15, 15), "mp:30")
    with mpmath.workdps(40):
        assert abs(r(333j) * right.denominator / right.numerator - 1) < 1e-29


def test_rounded_points_in_mp_get_no_poles_from_their_rounding():
    with mpmath.workdps(30):
        r = interpolate_rational(range(11), [1 / mpmath.mpf(k + 3) for k in range(11)], (5, 5))
    assert [*map(float, r.poles())] == [-3]


@pytest.mark.parametrize(("p", "enough"), [(11, 7), (101, 4), (65537, 2)])
def test_spare_points_that_may_agree_by_chance_are_warned_of(p, enough):
    x = range(2 + enough)
    y = [pow(t + 1, -1, p) for t in x]
    assert interpolate_rational(x, y, field=f"gf:{p}").poles() == [p - 1]
    with pytest.warns(AccuracyWarning, match="may be chance"):
        assert interpolate_rational(x[:-1], y[:-1], field=f"gf:{p}").poles() == [p - 1]


def test_random_residues_are_never_confirmed():
    for y in np.random.default_rng(0).integers(101, size=(60, 30)).tolist():
        with pytest.raises((AccuracyWarning, InterpolationError)):
            interpolate_rational(range(30), y, field="gf:101")


@pytest.mark.parametrize(("degrees", "digits"), [((12, 12), 2), ((3, 20), 2), ((20, 16), 60)])
@pytest.mark.parametrize("spare", [0, 3])
def test_residues_give_the_weights_that_fractions_give(monkeypatch, degrees, digits, spare):
    generator = random.Random(digits)
    p, q = (Polynomial([generator.randrange(1, 10**digits) for _ in range(d + 1)]) for d in degrees)
    x = [Fraction(k, 3) for k in generator.sample(range(200), sum(degrees) + 1 + spare)]
    given = x, [p(t) / q(t) for t in x], None if spare else degrees
    with monkeypatch.context() as patch:
        patch.delattr("polyinterp.fitting.rational._denominator_values")
        lifted = interpolate_rational(*given)
    monkeypatch.setattr("polyinterp.fitting.rational._lifted", lambda *_: None)
    assert pickle.dumps(lifted) == pickle.dumps(interpolate_rational(*given))
    assert lifted(-7) == p(-7) / q(-7)


def test_a_function_that_only_looks_short_modulo_the_prime_is_not_believed(monkeypatch):
    field = residues.random_residue_field()
    monkeypatch.setattr(residues, "random_residue_field", lambda: field)
    y = [Fraction(1, k + 1 + field.order) for k in range(5)]
    assert interpolate_rational(range(5), y).poles() == [-1 - field.order]
