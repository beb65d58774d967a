import math
import random
from decimal import Decimal
from fractions import Fraction

import galois
import mpmath
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.interpolate import RegularGridInterpolator

from polyinterp import (
    AccuracyWarning,
    InterpolationError,
    interpolate,
    interpolate_grid,
    interpolate_local,
)
from polyinterp.core import grid
from tests import grid_reference, reference
from tests.core.tracing import FIELDS
from tests.own_fields import ROOT_TWO, DecimalField, RootTwoField

AXES, TABLE = [[0, 1], [0, 1, 2]], [[0, 1, 4], [1, 3, 7]]  # x + xy + y^2


@st.composite
def problems(draw):
    """Axes in any order, a table, windows, orders, and points inside: some on grid lines."""
    rng = random.Random(draw(st.integers(0, 10**6)))
    axes = [rng.sample(range(-6, 7), rng.randint(1, 5)) for _ in range(rng.randint(1, 4))]
    shape = [*map(len, axes), *rng.choice([[], [2]])]
    table = np.reshape([rng.randint(-99, 99) for _ in range(math.prod(shape))], shape).tolist()
    windows = [rng.choice([None, rng.randint(1, len(x))]) for x in axes]
    orders = [rng.choice([0, 0, 0, 1, 2]) for _ in axes]
    points = [[Fraction(rng.randint(2 * min(x), 2 * max(x)), 2) for x in axes] for _ in range(3)]
    return axes, table, windows, orders, points


@settings(max_examples=60)
@given(problems())
@pytest.mark.filterwarnings("ignore:the polynomial swings")  # as random y on uneven rows do
def test_values_are_those_of_one_variable_after_another(problem):
    axes, table, windows, orders, points = problem
    truth = np.ravel([grid_reference.value(axes, table, t, windows, orders) for t in points])

    def values(field, at=points):
        return np.ravel(interpolate_grid(axes, table, windows, field).derivative(orders)(at))

    assert reference.exacts(values("rational")) == list(truth)
    assert all(reference.has_digits(a, b, 30) for a, b in zip(values("mp:30"), truth))
    assert all(map(reference.within_an_ulp, values("rational", np.array(points, float)), truth))
    for field in ("float", DecimalField()):
        np.testing.assert_allclose(values(field).astype(float), truth.astype(float), 1e-11, 1e-9)


@settings(max_examples=25)
@given(problems(), st.sampled_from([101, 2**61 - 1, 2**127 - 1]))
def test_whole_grids_modulo_a_prime(problem, p):
    axes, table, _, orders, points = problem
    g = interpolate_grid(axes, table, field=f"gf:{p}")
    truth = np.ravel([grid_reference.value(axes, table, t, None, orders) for t in points])
    found = np.array(g.derivative(orders)(points), object).ravel()
    assert list(found) == [reference.residue(value, p) for value in truth]
    terms = grid_reference.coefficients(axes, table).ravel()
    found = np.array(g.coefficients(), object).ravel()
    assert list(found) == [reference.residue(term, p) for term in terms]


@settings(max_examples=25)
@given(problems())
def test_coefficients_have_every_digit(problem):
    axes, table, *_ = problem
    truth = grid_reference.coefficients(axes, table)
    assert interpolate_grid(axes, table).coefficients() == truth.tolist()
    floats = interpolate_grid(axes, table, field="float").coefficients()
    assert floats.shape == truth.shape
    assert all(map(reference.within_an_ulp, floats.flat, truth.flat))
    many = np.ravel(interpolate_grid(axes, table, field="mp:25").coefficients())
    assert all(reference.has_digits(a, b, 25) for a, b in zip(many, truth.flat))


@settings(max_examples=25)
@given(problems())
def test_the_values_of_a_derivative_are_those_at_the_grid_points(problem):
    axes, table, windows, orders, _ = problem
    g = interpolate_grid(axes, table, windows).derivative(orders)
    points = np.stack(np.meshgrid(*(np.array(x) for x in g.axes), indexing="ij"), axis=-1)
    assert g.values == g(points).tolist()


def test_coefficients_belong_to_the_powers_in_the_order_of_the_axes():
    g = interpolate_grid(AXES, TABLE)
    assert g.coefficients() == [[0, 0, 1], [1, 1, 0]]
    assert g.derivative([0, 1]).coefficients() == [[0, 2], [1, 0]]
    assert g.derivative([1, 0]).derivative([1, 1]).coefficients() == [[0, 0]]
    with pytest.raises(InterpolationError, match=r"axes\[1\] has a window"):
        interpolate_grid(AXES, TABLE, 2).coefficients()


def test_float_coefficients_of_axes_far_from_zero():
    axes = [[1900, 1910, 1920, 1930, 1940, 1950], [0, 1]]
    table = np.random.default_rng(1).integers(100, size=(6, 2)).tolist()
    with pytest.warns(AccuracyWarning, match="floats cannot carry"):
        terms = interpolate_grid(axes, table, field="float").coefficients()
    truth = grid_reference.coefficients(axes, table)
    assert all(map(reference.within_an_ulp, terms.flat, truth.flat))


@pytest.mark.parametrize(("field", "working"), FIELDS.values(), ids=FIELDS)
def test_every_field_runs_the_one_formula(field, working, monkeypatch):
    fields, formula = [], grid.values
    monkeypatch.setattr(grid, "values", lambda *given: fields.append(given[0]) or formula(*given))
    interpolate_grid(AXES, TABLE, field=field)([3, 5])
    assert {type(found).__name__ for found in fields} == {working}


@pytest.mark.parametrize("field", ["gf:2^8", "gf:2^20:0x100009", "gf:2^128:2^128+0x87"])
def test_binary_fields(field):
    nested = interpolate(AXES[0], [interpolate(AXES[1], row, field)(77) for row in TABLE], field)
    g = interpolate_grid(AXES, TABLE, field=field)
    assert g([[200, 77], [1, 2]]) == [nested(200), 7]
    assert g.coefficients()[0] == interpolate(AXES[1], TABLE[0], field).coefficients()


def test_galois_arrays_and_a_users_field():
    own = galois.GF(101)
    value = interpolate_grid(own([[0, 1], [0, 1]]), own([[0, 1], [1, 3]]))(own([20, 30]))
    assert (type(value), value) == (own, own(650 % 101))
    g = interpolate_grid(AXES, TABLE, field=RootTwoField())
    assert g([ROOT_TWO, ROOT_TWO]) == ROOT_TWO + g.field.convert(4)


@pytest.mark.parametrize("field", ["gf:bls12-381", "gf:goldilocks", "gf:babybear"])
def test_a_multilinear_extension_is_a_fold(field):
    g = interpolate_grid([[0, 1]], [0, 1], field=field)
    p, rng = g.field.order, random.Random(1)
    values = [rng.randrange(-p, 2 * p) for _ in range(2**11)]
    points = [[rng.choice([0, 1, rng.randrange(p), p - 1]) for _ in range(11)] for _ in range(5)]
    truth = [grid_reference.fold(values, point, p) for point in points]
    for table in (values, np.array(values, object).reshape([2] * 11).tolist()):
        assert interpolate_grid([[0, 1]] * 11, table, field=field)(points) == truth


def test_twenty_variables():
    values, point = np.arange(2**20), range(5, 25)  # the value is that of the bits as digits
    g = interpolate_grid([[0, 1]] * 20, values, field="gf:babybear")
    assert g(point) == sum(t << 19 - k for k, t in enumerate(point))


@pytest.mark.parametrize("shape", [(30,), (20, 30), (5, 6, 7), (3, 4, 3, 4)])
def test_windows_of_two_are_scipys_linear_interpolation(kernel_path, shape):
    rng = np.random.default_rng(1)
    axes = [np.cumsum(rng.uniform(0.1, 1, n)) for n in shape]
    table = rng.normal(size=(*shape, 2)) + 1j * rng.normal(size=(*shape, 2))
    points = np.stack([rng.uniform(x[0], x[-1], (7, 500)) for x in axes], axis=-1)
    ours, theirs = interpolate_grid(axes, table, 2), RegularGridInterpolator(axes, table)
    np.testing.assert_allclose(ours(points), theirs(points), atol=1e-14)


@pytest.mark.parametrize("window", [1, 2, 3, 4, 7])
def test_a_window_follows_the_rule_of_one_variable(window):
    x, y = [5, 0, 1, 9, 3, 4, 8], [3, 1, 4, 1, 5, 9, 2]
    t = [Fraction(k, 2) for k in range(19)]
    assert interpolate_grid([x], y, window)([[u] for u in t]) == interpolate_local(x, y, window)(t)


def test_many_points_in_many_batches(kernel_path):
    x, points = np.linspace(-1, 1, 40), np.random.default_rng(1).uniform(-1, 1, (70_000, 2))
    s, t = points.T
    g = interpolate_grid([x, x[::-1]], x[:, None] ** 3 * x[::-1] ** 2, 4)
    np.testing.assert_allclose(g(points), s**3 * t**2, atol=1e-14)
    np.testing.assert_allclose(g.derivative([1, 1])(points), 6 * s**2 * t, atol=1e-11)


@pytest.mark.parametrize("window", [None, 3, (2, None)])
@pytest.mark.parametrize("unit", [1, 1e300, 1e-310, 1 + 1j])
def test_at_a_grid_point_the_value_is_the_stored_one(window, unit):
    rng = np.random.default_rng(1)
    axes, table = [rng.normal(size=9), rng.normal(size=7)], rng.normal(size=(9, 7)) * unit
    points = np.stack(np.meshgrid(*axes, indexing="ij"), axis=-1)
    assert (interpolate_grid(axes, table, window)(points) == table).all()


@pytest.mark.parametrize("field", ["float", "rational", "mp:20"])
def test_a_point_outside_a_windowed_axis_warns(field):
    g = interpolate_grid([["0.1", "0.3"], AXES[1]], TABLE, (2, None), field)
    assert float(g([[0.1, 50], [0.3, 50]])[1]) == pytest.approx(2551)
    for outside in ([0.31, 1], [["0.2", 1], [0, 1]], np.array([[1, 1]])):
        with pytest.warns(AccuracyWarning, match=r"outside the grid along axes\[0\]"):
            g(outside)


def test_a_rational_grid_answers_in_the_kind_of_the_point():
    g = interpolate_grid(AXES, TABLE)
    assert (g(["1/3", 3]), g([Decimal("0.5"), 1])) == (Fraction(31, 3), 2)
    assert (type(g([1, 0.5])), g([1j, 2])) == (float, 4 + 3j)
    with mpmath.workdps(40):
        assert mpmath.almosteq(g([0, mpmath.sqrt(2)]), 2, 1e-39)


@pytest.mark.parametrize("x", [[0, 1, 2, 4], ["0", "0.1", "2", "4"]])
@pytest.mark.parametrize("orders", [(0, 0), (1, 0)])
def test_many_float_points_of_a_rational_grid(x, orders):
    table = [[Fraction(a) ** 2 - b**2 for b in range(5)] for a in x]
    points = np.random.default_rng(1).uniform(0, 4, (40, 2))
    points[:3] = [0.7, 0.7], [0.7, 0.7 + 1e-15], [1e-20, 3]  # where floats would cancel
    found = interpolate_grid([x, range(5)], table, 3).derivative(orders)(points)
    for value, point in zip(found, points):
        truth = grid_reference.value([x, range(5)], table, point, (3, 3), orders)
        assert reference.has_digits(value, truth, 11)


@pytest.mark.parametrize("field", ["float", "rational", "mp:20"])
def test_nan_gives_nan_at_that_point_alone(field):
    g = interpolate_grid(AXES, TABLE, 2, field)
    values = g([[math.nan, 1], [1, 2], [0, math.inf]])
    assert [value == value for value in values] == [False, True, False]
    assert values[1] == 7
    assert math.isnan(g([0, math.nan]))


def test_axes_with_a_window_ascend_and_the_others_stay():
    g = interpolate_grid([[1, 0], [2, 0, 1]], [[7, 1, 3], [4, 0, 1]], (None, 2))
    assert (g.axes, g.values) == ([[1, 0], [0, 1, 2]], [[1, 3, 7], [0, 1, 4]])
    assert repr(g.derivative([0, 1])) == (
        "<derivative (0, 1) of GridInterpolant through 2 by 3 points, window (None, 2), "
        "in RationalField()>"
    )


def test_it_shares_no_array_with_its_user():
    axes, table = [np.array(x, float) for x in AXES], np.array(TABLE, float)
    g = interpolate_grid(axes, table)
    for array in (*axes, table, *g.axes, g.values):
        array[...] = 9
    assert g([2, 3]) == pytest.approx(17)
