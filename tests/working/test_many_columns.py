"""Wide tables against the same columns one at a time, which run on balls."""

import pickle
from fractions import Fraction

import numpy as np
import pytest

from polyinterp import hermite, interpolate, interpolate_local

X, T = np.array([0, 0.3, 1, 1.7, 2.5, 3]), [0.3, 0.55, 2.9, 3.5]
QUESTIONS = {
    "coefficients": lambda y: interpolate(X, y).coefficients(),
    "derivative's": lambda y: interpolate(X, y).derivative(2).coefficients(),
    "chebyshev": lambda y: interpolate(X, y).chebyshev_coefficients(),
    "integrals": lambda y: interpolate(X, y).integral([0, 1], 2.25),
    "antiderivative": lambda y: interpolate(X, y).antiderivative()(T),
    "hermite": lambda y: hermite(X[:3], y.reshape(3, 2, -1)).derivative()(T),
    "complex points": lambda y: hermite(X[:3], y.reshape(3, 2, -1))([1j, 2]),
}


def table(kind):
    generator = np.random.default_rng(1)
    y = generator.normal(size=(6, 20)) * 10.0 ** generator.integers(-9, 9, 20)
    y[:, :6] = np.c_[X * 0, X * 0 + 0.1, X * 0 + 0.1, 0.7 * X, X**2, np.exp(X / 1000)]
    return {"real": y, "complex": y + 1j * y[:, ::-1], "tiny": y * 1e-300}[kind]


@pytest.mark.filterwarnings("ignore::polyinterp.AccuracyWarning")
@pytest.mark.parametrize("kind", ["real", "complex", "tiny"])
@pytest.mark.parametrize("question", QUESTIONS)
def test_every_result_is_within_an_ulp(compiled_path, question, kind):
    ask, y = QUESTIONS[question], table(kind)
    found, right = ask(y), np.hstack([ask(part) for part in np.hsplit(y, 4)])
    for part in np.real, np.imag:
        assert (abs(part(found) - part(right)) <= np.spacing(abs(part(right)))).all()
        assert ((part(found) == 0) == (part(right) == 0)).all()


@pytest.mark.parametrize("dtype", [np.uint8, np.int64])
def test_images_stay_exact(kernel_path, dtype):
    pixels = np.random.default_rng(2).integers(256, size=(4, 8, 10)).astype(dtype)
    p, original = interpolate(range(4), pixels), pixels.astype(object)
    pixels[:] = 0
    halfway = (9 * (original[1] + original[2]) - original[0] - original[3]) * Fraction(1, 16)
    assert (p(1.5) == halfway).all()
    assert p(Fraction(3, 2)) == pickle.loads(pickle.dumps(p))("3/2") == halfway.tolist()
    assert p.values == original.tolist()
    assert type(p.coefficients()[0][0][0]) is Fraction


@pytest.mark.parametrize("order", [0, 1])
def test_integer_rows_give_what_fractions_do(order):
    generator = np.random.default_rng(3)
    x, y = generator.permutation(600)[:300], generator.integers(-9, 9, 300)
    t = np.append(generator.uniform(x.min(), x.max(), 200), x[:20])
    lazy, plain = (
        interpolate_local(a, b, 4).derivative(order)
        for a, b in [(x, y), ([*map(Fraction, x.tolist())], [*map(Fraction, y.tolist())])]
    )
    assert (lazy(t) == plain(t)).all()
    for ask in [
        lambda p: p(["601/3", 50]),
        lambda p: p.error_estimate("601/3"),
        lambda p: p.integral(100, 200),
        lambda p: (p.nodes, p.values, p.roots("1/7", (100, 120))),
        lambda p: pickle.loads(pickle.dumps(p))(77),
    ]:
        assert ask(lazy) == ask(plain)


def test_integers_that_doubles_cannot_hold_keep_every_digit():
    y = 2**60 + np.arange(300) ** 2
    assert interpolate_local(np.arange(300), y, 3).derivative()(np.arange(20.5, 40))[0] == 41
