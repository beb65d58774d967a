import pickle
from fractions import Fraction

import numpy as np
import pytest
import scipy.interpolate
from numpy.testing import assert_allclose, assert_array_equal

from polyinterp import chebyshev_points
from polyinterp.compat.scipy import KroghInterpolator


def test_81_sorted_chebyshev_nodes():
    x, t = chebyshev_points(81), np.linspace(-1, 1, 201)
    assert_allclose(KroghInterpolator(x, np.exp(x))(t), np.exp(t), rtol=1e-14)


def test_a_derivative_that_is_exactly_zero():
    x = np.arange(-2.0, 4)
    assert_array_equal(KroghInterpolator(x, x**3).derivative(np.linspace(0, 1, 50), 4), 0)


def test_values_and_slopes_at_41_nodes():
    x, t = chebyshev_points(41).repeat(2), np.linspace(-1, 1, 201)
    assert_allclose(KroghInterpolator(x, np.exp(x))(t), np.exp(t), rtol=1e-14)


@pytest.mark.parametrize("seed", range(8))
def test_repeated_nodes_agree_with_scipy(seed):
    rng = np.random.default_rng(seed)
    x = rng.permutation(3).repeat(rng.integers(1, 4, 3))
    y = rng.random((2, len(x), 3)) * (1 + 1j if seed % 2 else 1)
    mine, theirs = KroghInterpolator(x, y, 1), scipy.interpolate.KroghInterpolator(x, y, 1)
    t = np.linspace(0, 2, 21)
    assert_allclose(mine.c, theirs.c, atol=1e-12, strict=True)
    assert_allclose(mine.derivatives(t, 3), theirs.derivatives(t, 3), atol=1e-10, strict=True)
    twin = pickle.loads(pickle.dumps(mine))
    assert_array_equal(twin(t), mine(t))


def test_c_holds_the_exact_divided_differences_rounded():
    x = chebyshev_points(25)
    nodes, column, exact = list(map(Fraction, x)), list(map(Fraction, np.exp(x))), []
    for k in range(1, len(x) + 1):
        exact.append(float(column[0]))
        column = [(b - a) / (v - u) for a, b, u, v in zip(column, column[1:], nodes, nodes[k:])]
    assert_allclose(KroghInterpolator(x, np.exp(x)).c[:, 0], [*exact, 0], rtol=3e-16)


def test_complex_repeated_nodes():
    p = KroghInterpolator([1j, 1j, 0], [-1, 2j, 0])
    assert_allclose(p([2, 1 + 1j]), [4, 2j])
    assert_allclose(p.c[:, 0], [-1, 2j, 1, 0])


def test_nan_among_the_derivatives():
    p = KroghInterpolator([0, 0, 1], [1, np.nan, 2])
    assert_array_equal(p([0, 0.5, 1]), [1, np.nan, 2])
    assert_array_equal(p.c[:, 0], [1, np.nan, np.nan, 0])


def test_no_columns():
    p = KroghInterpolator([0, 0, 1], np.empty((3, 0)))
    assert (p([1, 2]).shape, p.c.shape) == ((2, 0), (4, 0))


def test_repeats_apart_are_named_by_their_place_in_xi():
    with pytest.raises(ValueError, match=r"xi\[2\] and xi\[4\] are both 1"):
        KroghInterpolator([0, 0, 1, 2, 1], range(5))
