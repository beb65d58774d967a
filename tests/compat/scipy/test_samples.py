"""What the two classes share."""

import copy
import pickle
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
import scipy.interpolate
from numpy.testing import assert_allclose, assert_array_equal

from polyinterp import AccuracyWarning, InterpolationError
from polyinterp.compat import scipy as ours

NAN = np.nan


@pytest.fixture(params=["BarycentricInterpolator", "KroghInterpolator"])
def kind(request):
    return getattr(ours, request.param)


@pytest.fixture
def peer(kind):
    return getattr(scipy.interpolate, kind.__name__)


def assert_same(mine, theirs):
    assert type(mine) is type(theirs)
    assert_allclose(mine, theirs, rtol=1e-10, atol=1e-10, strict=True)


@pytest.mark.parametrize("dtype", [bool, np.uint8, int, "f4", float, "c8", complex])
@pytest.mark.parametrize("axis", [0, 1, -1])
def test_agrees_with_scipy(kind, peer, dtype, axis):
    rng = np.random.default_rng(1)
    x, y = [3, 0, 1, 2], (9 * rng.random((4, 4, 4))).astype(int).astype(dtype)
    mine, theirs = kind(x, y, axis), peer(x, y, axis)
    assert (mine.n, mine.r, mine.dtype) == (theirs.n, theirs.r, theirs.dtype)
    assert_array_equal(mine.xi, theirs.xi, strict=True)
    assert_array_equal(mine.yi, theirs.yi)
    theirs = peer(x, y.astype(theirs.dtype), axis)  # SciPy subtracts in yi's own type
    for t in 0.5, 2, [], [0.25], 3 * rng.random((2, 3)):
        assert_same(mine(t), theirs(t))
        assert_same(mine.derivative(t, 2), theirs.derivative(t, 2))
        assert_same(mine.derivatives(t, 6), theirs.derivatives(t, 6))


@pytest.mark.parametrize("name", ["barycentric_interpolate", "krogh_interpolate"])
@pytest.mark.parametrize("der", [0, 1, 7, [2, 0], np.array([1]), np.array(1), [[0, 1], [1, 5]]])
def test_functions_agree_with_scipy(name, der):
    for t in 0.5, [0.5, 3]:
        given = [0, 1, 2], [1, 5, 2], t
        mine, theirs = (getattr(m, name)(*given, der=der) for m in (ours, scipy.interpolate))
        assert_allclose(mine, theirs, strict=True)


@pytest.mark.parametrize(
    "call",
    [
        lambda kind: kind([], []),
        lambda kind: kind(0, [3]),
        lambda kind: kind([[0, 1]], [1, 2]),
        lambda kind: kind([0, 1], 3),
        lambda kind: kind([0, 1], [1, 2, 3]),
        lambda kind: kind([0, 1], [[1], [2, 3]]),
        lambda kind: kind([0, 1], [1, 2], axis=1),
        lambda kind: kind([0, 1], [1, 2], axis=None),
        lambda kind: kind([0, 1, 0], [1, 2, 3]),
        lambda kind: kind([0, 1], [1, 2])("a"),
        lambda kind: kind([0, 1], [1, 2])([None]),
        lambda kind: kind([0, 1], [1, 2])(np.ma.array([1, 2], mask=[0, 1])),
    ],
)
def test_errors_are_caught_as_scipys_are(kind, peer, call):
    with pytest.raises((ValueError, TypeError, IndexError)) as theirs:
        call(peer)
    with pytest.raises(InterpolationError) as mine:
        call(kind)
    assert isinstance(mine.value, theirs.type)


def test_input_that_scipy_answers_wrongly_is_refused(kind):
    with pytest.raises(ValueError, match=r"xi\[1\]: nan is not finite"):
        kind([0, NAN], [1, 2])
    with pytest.raises(ValueError, match="yi has masked entries"):
        kind([0, 1], np.ma.array([1, 2], mask=[0, 1]))
    with pytest.raises(ValueError, match="xi holds times"):
        kind(np.array([0, 1], "datetime64[D]"), [1, 2])
    with pytest.raises(ValueError, match="der must be at least 0"):
        kind([0, 1], [1, 2]).derivative(0, -1)
    with pytest.raises(ValueError, match="past the limit"):
        kind([0, 1], [1, 2]).derivatives(0, 10**12)


@pytest.mark.parametrize("bad", [NAN, np.inf])
def test_a_value_that_is_not_finite_spoils_only_its_column(kind, bad):
    p = kind([2, 0, 1], [[3, 3], [1, 1], [bad, 2]])
    assert_allclose(p([0, 0.5, 1, 2]), [[1, 1], [NAN, 1.5], [bad, 2], [3, 3]])
    assert_allclose(p.derivatives(0, 4), [[1, 1], [NAN, 1], [NAN, 0], [0, 0]], atol=1e-15)


def test_points_that_are_not_finite(kind):
    assert_array_equal(kind([0, 1], [1, 2])([NAN, np.inf, 1]), [NAN, NAN, 2])


def test_integers_neither_wrap_nor_round(kind):
    assert kind(np.int8([-128, 127]), np.uint8([255, 0]))(np.int8(0)) == pytest.approx(127)
    x = 2**60 + np.array([0, 2, 4])
    assert kind(x, [0, 4, 16])(2**60 + 3) == pytest.approx(9)


def test_other_containers(kind):
    x, y = pd.Series([0, 1, 2], index=[2, 1, 0]), [Fraction(1, 2), 1.5, 2.5]
    assert_allclose(kind(x, y)(range(3, 5)), [3.5, 4.5])


def test_complex_nodes_and_points(kind):
    z = np.exp(2j * np.pi * np.arange(24) / 24)
    p, t = kind(z, np.exp(z)), np.array([0.3, 0.2 - 0.5j])
    assert p.dtype is np.complex128
    assert_allclose(p.derivatives(t, 2), [np.exp(t)] * 2, rtol=1e-13)
    assert kind([0, 1, 2], [0, 1, 4])(1j) == pytest.approx(-1)


def test_one_node(kind):
    assert_array_equal(kind([1], [3]).derivatives([0, 1], 2), [[3, 3], [0, 0]])


def test_warns_of_lost_digits_at_the_caller(kind):
    x = np.linspace(-np.pi, np.pi, 100)
    with pytest.warns(AccuracyWarning) as caught:
        kind(x, np.sin(x))(3.12)
    assert caught[0].filename == __file__


def test_data_are_its_own(kind):
    x, y = np.array([0.0, 1]), np.array([1.0, 2])
    p = kind(x, y)
    x[1] = y[1] = 9
    for twin in p, pickle.loads(pickle.dumps(p)):
        assert (twin(1), twin.xi[1], twin.yi[1, 0]) == (2, 1, 2)
        with pytest.raises(ValueError, match="read-only"):
            twin.yi[0] = 5
        with pytest.raises(AttributeError):
            twin.yi = y


def test_pickles_after_use(kind):
    x = np.cos(np.linspace(0, np.pi, 24))
    p = kind(x, np.exp(x))
    expected = [p.derivative(0.3, order) for order in (0, 1, 22)]
    for twin in pickle.loads(pickle.dumps(p)), copy.deepcopy(p):
        assert_array_equal([twin.derivative(0.3, order) for order in (0, 1, 22)], expected)


def test_first_use_from_many_threads(kind):
    x, t = np.cos(np.linspace(0, np.pi, 200)), np.linspace(-1, 1, 500)
    with ThreadPoolExecutor(8) as pool:
        assert_allclose(list(pool.map(kind(x, np.exp(x)), [t] * 8)), [np.exp(t)] * 8, rtol=1e-13)
