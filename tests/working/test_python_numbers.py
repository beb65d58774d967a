"""A Python number as the point must be answered as a list of it is."""

import math
import random
import warnings
from fractions import Fraction

import mpmath
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from polyinterp import InterpolationError, Nodes, chebyshev_points, interpolate
from polyinterp.core import lagrange
from tests import reference
from tests.core.tracing import calls_in

ODD_POINTS = [0, -1, -0.0, 5e-324, 1e-200, 1e200, 1.7e308, math.nan, math.inf, -math.inf]
ODD_POINTS += [True, False, 2**53 + 1, -(10**30), 10**400, np.float64(0.3), np.float32(0.3)]
FLOATS = st.floats(-1e3, 1e3) | st.floats(-1e307, 1e307)


def outcome(call):
    """The value to its last bit, or the kind of error; and the warnings."""
    with warnings.catch_warnings(record=True, action="always") as caught:
        try:
            value = call()
        except InterpolationError as error:
            value = type(error)
    return repr(value), [(w.category, str(w.message), w.filename) for w in caught]


def assert_both_ways_agree(p, points):
    for t in points:
        alone = outcome(lambda t=t: p(t))
        assert alone == outcome(lambda t=t: np.array(p([t]), object)[0]), t


@pytest.mark.parametrize("n", [1, 2, 3, 8, 9, 40, 300])
def test_floats_have_the_same_bits_and_warnings(kernel_path, n):
    rng = np.random.default_rng(n)
    for x in (chebyshev_points(n), rng.permutation(np.linspace(-1, 1, n))):
        near_nodes = [*x[:3].tolist(), *np.nextafter(x[:3], 2).tolist()]
        points = [*rng.uniform(-1, 1, 8).tolist(), *near_nodes, 1.01, -3, 50, 1e5]
        assert_both_ways_agree(interpolate(x, rng.normal(size=n)), points)


@pytest.mark.parametrize("x_scale", [1e-310, 1e-150, 1e-22, 1, 1e18, 1e22, 1e150, 1e307])
@pytest.mark.parametrize("y_scale", [0, 1e-310, 1e-30, 1, 1e29, 1e307])
def test_at_any_scale(x_scale, y_scale):
    p = interpolate(np.array([0, 1, 3.0]) * x_scale, np.array([0, 2, -5.0]) * y_scale)
    assert_both_ways_agree(p, [*(t * x_scale for t in (0.3, 1, 2.9, 7, 1e4, 1e9)), *ODD_POINTS])


@given(st.dictionaries(FLOATS, FLOATS, min_size=1, max_size=10), FLOATS)
def test_any_floats(table, t):
    assert_both_ways_agree(interpolate(list(table), list(table.values())), [t, *table])


@pytest.mark.parametrize("y", [[1, 1, 1], [1, 2, 4]])  # a constant is the first to drown
def test_the_warning_starts_at_the_same_point(y):
    p, points = interpolate([0.0, 1, 3], y), np.geomspace(10, 1e12, 120).tolist()
    assert_both_ways_agree(p, points)
    assert {len(outcome(lambda t=t: p(t))[1]) for t in points} == {0, 1}


@pytest.mark.parametrize(
    "p",
    [
        interpolate([0, 1, 3], [1, 2, 5.5]).derivative(),
        interpolate([0, 1, 3], [1, 2, 5j]),
        interpolate([0, 1, 3j], [1, 2, 5]),
        interpolate([2**53, 2**53 + 1, 2**53 + 3], [1, 2, 5.5]),
        interpolate(np.array([0, 1, 3], "m8[s]"), [1, 2, 5.5]),
        interpolate([0, 1, 3], [1, 2, 5], "gf:7").derivative(),
        interpolate([0, 1, 3], [1, 2, 5], "gf:2^8"),
    ],
    ids=["derivative", "complex y", "complex x", "far", "times", "prime derivative", "binary"],
)
def test_interpolants_that_need_more_care(p):
    assert_both_ways_agree(p, [2, 0.5, *ODD_POINTS])


@pytest.mark.parametrize("prime", [2, 7, 65537, 2**63 - 25, 2**127 - 1, 2**1279 - 1])
@pytest.mark.parametrize("n", [1, 2, 7, 9, 70])
def test_residues(prime, n):
    rng = random.Random(n)
    x = [-k for k in rng.sample(range(min(prime, 10**18)), min(n, prime))]
    terms = [rng.randrange(prime) for _ in x]
    p = interpolate(x, [reference.horner(terms, node) for node in x], f"gf:{prime}")
    integers = [*x, x[0] + prime, rng.randrange(prime), -1, 10**400]
    assert [*map(p, integers)] == [reference.horner_modulo(terms, t, prime) for t in integers]
    assert_both_ways_agree(p, [*integers, *ODD_POINTS, 2.0, Fraction(1, 3)])


@pytest.mark.parametrize("field", ["float", "gf:65537", "rational"])
@pytest.mark.parametrize("t", [2, 3, 20])
def test_the_shortcut_is_taken_between_at_and_beyond_the_nodes(compiled_path, field, t):
    p = interpolate([0, 1, 3], [1, 2, 5], field)
    kinds = {kind for _, kind in calls_in(lagrange, lambda: p(t))}
    assert len(kinds) == 1 and kinds.pop().startswith("Python")


def random_fraction(rng):
    return Fraction(rng.randrange(-99, 100), rng.randrange(1, 30))


@pytest.mark.parametrize("n", [1, 2, 3, 16, 17])
def test_fractions(n):
    rng = random.Random(n)
    x = sorted({random_fraction(rng) for _ in range(3 * n)})[:n]
    terms = [random_fraction(rng) for _ in x]
    p = interpolate(x, [reference.horner(terms, node) for node in x])
    points = [x[0], x[-1], 0, 7, Fraction(7, 2), 3**4000, Fraction(1, 3**4000)]
    assert [*map(p, points)] == [reference.horner(terms, t) for t in points]
    assert {type(p(t)) for t in points} == {Fraction}
    assert_both_ways_agree(p, [0.5, math.nan, True, np.float64(0.3), "1/3"])


@pytest.mark.parametrize("field", ["rational", "gf:257", "gf:2^61-1", "gf:2^127-1", "gf:2^521-1"])
@pytest.mark.parametrize("n", [1, 2, 16, 17, 70])
def test_the_basis_at_one_point_is_that_at_many(kernel_path, field, n):
    x = random.Random(n).sample(range(-100, 100), n)  # in a long prime, these are long
    for nodes in Nodes(x, field), Nodes(range(1, n + 1), field):
        for t in 0, 1, x[-1], -(10**30), Fraction(1, 3):
            assert repr(nodes.basis(t)) == repr(nodes.basis([t])[0])


@pytest.mark.parametrize("order", [0, 2])
@pytest.mark.parametrize("data", ["smooth", "swinging", "short", "complex", "zero"])
def test_mp_values_stay_the_same_once_the_coefficients_are_kept(data, order):
    x = np.linspace(-1, 1, 21) if data == "swinging" else chebyshev_points(21)
    y = {"short": np.round(np.exp(x), 3), "complex": x + 1j, "zero": 0 * x}.get(data)
    p = interpolate(x, 1 / (1 + 25 * x**2) if y is None else y, "mp:30").derivative(order)
    points = [*np.linspace(-1, 1, 12).tolist(), 0, Fraction(1, 3), mpmath.mpf(-1) / 7, 0.97]
    points += [float(x[3]), 1.001, -5, math.nan, mpmath.inf, mpmath.mpf(0)]
    with mpmath.workdps(40):
        assert_both_ways_agree(p, points * 2)
    assert bool(p._kept) == (data not in ("swinging", "complex"))


@pytest.mark.parametrize("field", ["rational", "mp:20"])
def test_a_fraction_may_hold_numpys_integers(field):
    x, one = [Fraction(k, 3) for k in np.arange(3)], Fraction(np.int64(1))
    assert interpolate(x, [0, 1, 4], field)(one) == 9
    assert Nodes(x, field).basis(one) == [1, -3, 3]
