import copy
import math
import pickle
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
import scipy.interpolate
from numpy.testing import assert_allclose, assert_array_equal

from polyinterp.compat.scipy import BarycentricInterpolator


def chebyshev(n):
    weights = (-1.0) ** np.arange(n)
    weights[[0, -1]] /= 2
    return np.cos(np.linspace(0, np.pi, n)), weights


@pytest.mark.parametrize("step", [1, 550])
def test_add_xi_up_to_1101_nodes(step):
    (x, weights), t = chebyshev(1101), np.linspace(-1, 1, 101)
    p = BarycentricInterpolator(x[:1], np.exp(x[:1]))
    for further in x[1:].reshape(-1, step):
        p.add_xi(further, np.exp(further))
    assert_allclose(p(t), np.exp(t), rtol=1e-13)
    assert_allclose(p.wi / p.wi[0] / 2, weights, rtol=1e-9)


def test_add_xi_along_another_axis_and_with_wider_types():
    p = BarycentricInterpolator([0, 1], [[0, 1], [0, 2]], axis=-1, wi=[1, -1])
    p.add_xi([2.5], [[6.25], [5 + 3.75j]])
    p.add_xi([], np.empty((2, 0)))
    assert_allclose(p([3]), [[9], [6 + 6j]])
    assert (p.n, p.r, p.dtype, len(p.wi)) == (3, 2, np.complex128, 3)


def test_values_can_come_and_go():
    p = BarycentricInterpolator([0, 1], axis=1)
    assert (p.yi, p.dtype, hasattr(p, "r")) == (None, None, False)
    with pytest.raises(ValueError, match="call set_yi first"):
        p.add_xi([2], [4])
    p.add_xi([2])
    p.set_yi([[0, 1, 4]])
    assert_allclose(p([3, 4]), [[9, 16]])
    p.set_yi([0, 1, 2], axis=0)
    assert_allclose(p([3, 4]), [3, 4])
    p.set_yi(None)
    with pytest.raises(TypeError, match="call set_yi first"):
        p(3)


@pytest.mark.parametrize(
    ("method", "given", "message"),
    [
        ("add_xi", ([1], [5]), r"distinct. xi\[1\] and xi\[2\] are both 1"),
        ("add_xi", ([2],), "needs yi"),
        ("add_xi", ([2], [5, 6]), "lengths differ"),
        ("add_xi", ([2], [[5, 6]]), "shape"),
        ("add_xi", ([np.inf], [5]), "not finite"),
        ("set_yi", ([1, 2, 3],), "lengths differ"),
    ],
)
def test_a_refused_change_loses_nothing(method, given, message):
    p = BarycentricInterpolator([0, 1], [1, 2])
    with pytest.raises(ValueError, match=message):
        getattr(p, method)(*given)
    assert (p.n, p(3)) == (2, pytest.approx(4))


def test_copies_change_independently():
    p = BarycentricInterpolator([0, 1], [0, 1])
    for twin in copy.copy(p), pickle.loads(pickle.dumps(p)):
        twin.add_xi([2], [4])
        assert_allclose([twin(3), p(3)], [9, 3])


def test_a_reader_never_meets_half_a_change():
    x = np.random.default_rng(2).permutation(chebyshev(150)[0])
    p, values = BarycentricInterpolator(x[:2], 2 * x[:2]), []
    with ThreadPoolExecutor(1) as pool:
        writing = pool.submit(lambda: [p.add_xi([node], [2 * node]) for node in x[2:]])
        while not (writing.done() and values):
            values.append(p(x[:2]))
        writing.result()
    assert_array_equal(values, [2 * x[:2]] * len(values))


@pytest.mark.parametrize(
    ("x", "wi"),
    [
        ([5], [2]),
        chebyshev(5000),
        (1e6 + chebyshev(100)[0], -3j * chebyshev(100)[1]),
        tuple(map(np.float32, chebyshev(30))),
        (np.linspace(0, 1, 12), [(-1) ** k * math.comb(11, k) for k in range(12)]),
        (roots := np.exp(2j * np.pi * np.arange(16) / 16), roots),
        (x := np.random.default_rng(3).random(40), scipy.interpolate.BarycentricInterpolator(x).wi),
        (np.arange(1500), BarycentricInterpolator(np.arange(1500)).wi),  # most underflow
    ],
)
def test_the_nodes_own_weights_are_accepted(x, wi):
    p = BarycentricInterpolator(x, x, wi=wi)
    assert_array_equal(p.wi, wi)
    middle = np.mean(np.asarray(x, p.dtype))
    assert p(middle) == pytest.approx(middle)


@pytest.mark.parametrize(
    "wi",
    [
        [1, -1, 1, -1, 1],  # Berrut's rational interpolant
        [1, -4, 6, -4, 1.000001],
        [1, -4, 0, -4, 1],
        [0, 0, 0, 0, 0],
        [1, -4, 6, -4, np.nan],
        [1, -4, 6, -4],
    ],
)
def test_other_weights_are_refused(wi):
    with pytest.raises(ValueError, match="wi"):
        BarycentricInterpolator(range(5), range(5), wi=wi)


def test_draws_no_random_numbers():
    rng = np.random.default_rng(4)
    BarycentricInterpolator([0, 1, 2], [1, 2, 3], rng=rng)(0.5)
    assert rng.random() == np.random.default_rng(4).random()
