import copy
import pickle
import random
from fractions import Fraction

import galois
import mpmath
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from polyinterp import AccuracyWarning, InterpolationError, Nodes, interpolate, vandermonde
from polyinterp.core import lagrange
from polyinterp.fields import as_field
from tests import reference
from tests.reference import exact, exacts

FRACTIONS = st.fractions(-50, 50, max_denominator=20)
TABLES = st.dictionaries(FRACTIONS, FRACTIONS, min_size=1, max_size=9).map(
    lambda table: (list(table), list(table.values()))
)
FINITE = ["gf:2", "gf:3", "gf:65537", "gf:2^63-25", "gf:2^127-1", "gf:2^8", "gf:2^16:0x1002d"]


def test_extrapolation_of_a_fifth_power():
    x = np.arange(6.0)
    assert interpolate(x, x**5)(1e4) == pytest.approx(1e20, rel=1e-13)


def test_a_point_a_hair_from_a_node():
    assert interpolate([0.0, 1.0, 2.0], [1, 2, 5])(5e-324) == 1.0


def test_integers_stay_exact():
    x = range(1, 12)
    assert interpolate(x, [sum((-t) ** k for k in range(11)) for t in x])(12) == 57154490053


def test_a_large_offset_costs_no_digits():
    x = 946684800000000000 + np.array([0, 1000, 3000])
    p = interpolate(x, [0.0, 1.0, 9.0])
    assert p(x[0] + 2000) == pytest.approx(4, rel=1e-15)
    assert p.derivative()(x[0] + 2001) == pytest.approx(4.002e-3, rel=1e-14)
    text = interpolate(["1000000000000.1", "1000000000000.3"], [1.0, 3.0])
    assert text("1000000000000.2") == pytest.approx(2, rel=1e-15)


def test_complex_nodes():
    z = np.array([1, 1j, -1, 2 + 1j])
    assert interpolate(z, z**2)(0.25 + 0.75j) == pytest.approx(-0.5 + 0.375j, abs=1e-15)


def test_there_is_a_coefficient_for_each_point():
    assert interpolate([0, 1], [0.5, 0.5]).coefficients().tolist() == [0.5, 0.0]


def test_wampler(shared_data):
    rows = np.loadtxt(shared_data / "tables" / "wampler2.csv", str, delimiter=",", skiprows=1)
    assert interpolate(*rows.T).coefficients() == [Fraction(1, 10**k) for k in range(6)] + [0] * 15


@given(TABLES, FRACTIONS, st.integers(0, 4))
def test_rationals_match_the_textbook(table, t, order):
    (x, y), p = table, interpolate(*table)
    truth = reference.coefficients(exacts(x), exacts(y))
    assert exacts(p.coefficients()) == truth == exacts(vandermonde.solve(x, y))
    terms, derived = reference.derivative(truth, order), p.derivative(order)
    for points in ([t, x[0]], [t, *x] * 30):  # few and many points take different methods
        assert exacts(derived(points)) == [reference.horner(terms, s) for s in exacts(points)]
    assert exacts(derived.coefficients()) == (terms or [0])
    assert exact(derived.integral(t, 3)) == reference.integral(terms, exact(t), exact(3))


@settings(max_examples=40)
@given(TABLES, FRACTIONS, st.sampled_from([65537, 2**61 - 1, 2**64 - 59, 2**255 - 19]))
def test_a_prime_field_gives_the_rational_result_reduced(table, t, prime):
    def results(p):
        return [*p.coefficients(), *p.weights, p(t), p.derivative(2)(t), p.integral(0, t)]

    expected = [reference.residue(value, prime) for value in results(interpolate(*table))]
    assert results(interpolate(*table, f"gf:{prime}")) == expected


@settings(max_examples=40)
@given(TABLES, FRACTIONS)
def test_mp_has_the_digits_of_the_rational_result(table, t):
    ours, truth = (
        [*p.coefficients(), p(t)] for p in (interpolate(*table, f) for f in ("mp:25", None))
    )
    assert all(reference.has_digits(a, exact(b), 25) for a, b in zip(ours, truth))


@pytest.mark.parametrize("field", FINITE)
@settings(max_examples=20)
@given(data=st.data())
def test_lagrange_equals_vandermonde(field, data):
    elements = st.integers(0, as_field(field).order - 1)
    table = data.draw(st.dictionaries(elements, elements, min_size=1, max_size=12))
    x, y = list(table), list(table.values())
    p = interpolate(x, y, field)
    assert p.coefficients() == vandermonde.solve(x, y, field)
    assert p(x) == y == p.polynomial()(x)
    t = data.draw(elements)
    slope = p.derivative()
    assert [p(t), slope(t)] == [p.polynomial()(t), slope.polynomial()(t)]


@pytest.mark.parametrize("order", [251, 2**8, 3**5])
def test_finite_fields_agree_with_galois(order):
    cls, rng = galois.GF(order, compile="python-calculate"), random.Random(order)
    x, y = cls(rng.sample(range(order), 7)), cls(rng.choices(range(order), k=7))
    p, truth = interpolate(x, y), galois.lagrange_poly(x, y)
    assert p.polynomial().to_galois() == truth
    assert (vandermonde.solve(x, y) == p.coefficients()).all()
    assert (p(cls.elements) == truth(cls.elements)).all()
    assert (p.derivative()(x) == truth.derivative()(x)).all()


@pytest.mark.parametrize("field", ["float", "mp:30", "rational", "gf:65537", "gf:2^8"])
@pytest.mark.parametrize("use_each", [False, True])
def test_adding_points_equals_starting_afresh(field, use_each):
    x, y = [3, 1, 4, 15, 9], [[2, 7], [1, 8], [2, 8], [1, 8], [4, 5]]
    first = p = interpolate(x[:1], y[:1], field)
    for node, value in zip(x[1:], y[1:]):
        if use_each:
            p(20)
        p = p.add_point(node, value)
    afresh = interpolate(x, y, field)
    np.testing.assert_allclose(np.array(p(6), float), np.array(afresh(6), float), rtol=1e-14)
    assert np.array_equal(p.coefficients(), afresh.coefficients())
    assert list(first(6)) == y[0]


@pytest.mark.parametrize(
    ("field", "step"),
    [("float", 1), ("float", 1e100), ("mp:30", 1), ("rational", 1), ("gf:65537", 1)],
)
def test_adding_a_point_reuses_the_weights(monkeypatch, field, step):
    monkeypatch.setattr("polyinterp.Interpolant._seeks_swings", False)  # it has its own weights
    counts, denominators = [], lagrange.denominators
    monkeypatch.setattr(
        lagrange, "denominators", lambda *a: counts.append(len(a[1])) or denominators(*a)
    )
    p = interpolate([k * step for k in range(9)], range(1, 10), field)
    p(11 * step)
    longer = p.add_point(9 * step, 10).add_point(10 * step, 11)
    assert float(longer(11 * step)) == pytest.approx(12)
    assert counts == [9, 2]


def test_an_added_point_widens_the_field_and_never_narrows_it():
    assert str(interpolate([0, 1], [0, 1]).add_point(2, 0.5).field) == "float"
    assert str(interpolate([0, 1], [0, 0.5]).add_point(2, 3).field) == "float"
    assert str(interpolate([0, 1], [0, 1], "rational").add_point(2, 0.5).field) == "rational"
    assert interpolate([0.0, 1], [0, 1]).add_point(1j, -1)(2) == pytest.approx(4)
    with mpmath.workdps(40):
        p = interpolate([0, 1], [0, mpmath.mpf(1)])
    assert str(p.add_point(2, 3).field) == "mp:40"
    cls = galois.GF(251)
    assert interpolate([0, 1], cls([0, 1])).add_point(2, 4)(20) == cls(400 % 251)
    with pytest.raises(InterpolationError, match=r"x\[1\] and x\[2\]"):
        p.add_point(1, 5)


def test_a_rational_interpolant_answers_in_the_type_of_the_point():
    p = interpolate([0, 1, 3], [0, "1/3", 3])
    assert p(0.5) == 1 / 12
    assert p(3j) == -3
    assert p.integral(0, 1.0) == 1 / 9
    with mpmath.workdps(60):
        assert reference.has_digits(p(mpmath.mpf(1)), exact("1/3"), 60)


@pytest.mark.parametrize("order", [0, 2])
@pytest.mark.parametrize("offset", [0, Fraction(1, 3), 10**15])
@pytest.mark.parametrize("scale", [1, Fraction(1, 10**330)], ids=["1", "tiny"])
def test_a_rational_interpolant_is_accurate_on_a_float_array(order, offset, scale):
    x = [offset + k for k in range(30)]
    y = [scale * Fraction((-1) ** k * (k - 4), k + 3) for k in range(30)]
    p = interpolate(x, y).derivative(order)
    t = float(offset) + np.append(np.linspace(-300, 300, 21), np.linspace(-1, 30, 63))
    for value, truth in zip(p(t), exacts(p([Fraction(point) for point in t]))):
        assert abs(exact(value) - truth) <= abs(truth) / 10**10 + reference.LEAST_FLOAT


@pytest.mark.parametrize("x", [[0, 1], [0, "1/3"]])
def test_quotient_values_beyond_the_range_of_floats(x):
    slope = 1 / Fraction(x[1])
    huge, tiny = (interpolate(x, [0, y]) for y in ("1e400", "1e-400"))
    assert huge(np.full(20, 1e-300)) == pytest.approx([slope * 1e100] * 20, rel=1e-14)
    assert tiny(np.full(20, 1e300)) == pytest.approx([slope * 1e-100] * 20, rel=1e-14, abs=0)


@pytest.mark.parametrize("field", ["float", "mp:60", "rational", *FINITE[2:], "gf:3^5"])
def test_pickling_loses_nothing(field):
    p = interpolate([1, 2, 5], [7, 1, 4], field)
    before = [*p([3, 4]), *p.coefficients()]
    for twin in (pickle.loads(pickle.dumps(p)), copy.deepcopy(p)):
        assert twin.field == p.field
        assert [*twin([3, 4]), *twin.coefficients()] == before
    assert pickle.loads(pickle.dumps(p.polynomial())) == p.polynomial()
    assert list(pickle.loads(pickle.dumps(Nodes([1, 2, 5], field))).weights) == list(p.weights)


def test_pickling_keeps_digits_beyond_the_current_precision():
    with mpmath.workdps(80):
        third = mpmath.mpc(1, 2) / 3
        p = interpolate([0, 1], [third, third.real])
    assert pickle.loads(pickle.dumps(p)).add_point(2, 0)([0, 1]) == [third, third.real]


def test_a_derivative_whose_terms_cancel_warns():
    slope = interpolate([-0.7, 0.1, 0.1 + 1e-12], [0, 0, 1.0]).derivative()
    with pytest.warns(AccuracyWarning, match="half the digits"):
        slope(-0.3)


def test_a_plot_of_numbers_beyond_floats_is_refused():
    with pytest.raises(InterpolationError, match="a float can hold"):
        interpolate([0, 1], [10**400, 1]).plot()


def test_an_integral_made_of_rounding_warns():
    x = np.linspace(-1, 1, 100)
    with pytest.warns(AccuracyWarning, match="integral"):
        interpolate(x, np.cos(x)).integral(-1, 1)
    assert interpolate(x[::4], np.cos(x[::4])).integral(-1, 0) == pytest.approx(np.sin(1))


def test_an_integral_in_a_small_field_needs_only_the_true_degree():
    assert interpolate(range(7), range(7), "gf:7").integral(0, 1) == pow(2, -1, 7)


def test_many_floats_next_to_a_node_are_answered_as_one_is():
    p = interpolate([0, 3, 7], [0, 10**30, 0])
    assert (p(np.full(16, 5e-324)) == p(5e-324)).all()
    assert p(5e-324) > 0


def test_widened_nodes_keep_their_weights():
    nodes = Nodes(range(5))
    assert nodes.interpolate(np.ones(5))._nodes is nodes.interpolate(np.zeros(5))._nodes


def test_lagrange_form_keeps_nodes_apart_that_floats_cannot():
    a, b = 10**17 + 1, 10**17 + 2
    expected = f"1.0*(x - {b})/({a} - {b}) + 2.0*(x - {a})/({b} - {a})"
    assert interpolate([a, b], [1.0, 2.0]).lagrange_form() == expected
    assert "(1000.1 - 1000.2)" in interpolate(["1000.1", "1000.2"], [1.0, 2.0]).lagrange_form()
