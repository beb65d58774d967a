import random
import sys
from fractions import Fraction

import numpy as np
import pytest

from polyinterp import InterpolationError, Polynomial, interpolate, limits
from polyinterp.fields import RATIONAL, arrays, each, long_numbers, objects
from polyinterp.working.certification import on_balls


def fractions(count, bits):
    rng = random.Random(count)
    return [Fraction(rng.getrandbits(bits) + 1, rng.getrandbits(bits) + 1) for _ in range(count)]


def python_steps(work):
    """Python looks for Ctrl-C whenever it starts a function."""
    calls = []
    sys.setprofile(lambda frame, event, _: calls.append(event == "call" and frame.f_code.co_name))
    try:
        return work(), calls.count("<lambda>")
    finally:
        sys.setprofile(None)


OPERATIONS = {
    "add": (lambda f, a: f.add(a, a[0]), lambda a: a + a[0]),
    "sub": (lambda f, a: f.sub(a, a[0]), lambda a: a - a[0]),
    "mul": (lambda f, a: f.mul(a, a[0]), lambda a: a * a[0]),
    "div": (lambda f, a: f.div(a, a[0]), lambda a: a / a[0]),
    "sum": (lambda f, a: f.sum(a), lambda a: a.sum(axis=1)),
    "product": (lambda f, a: f.product(a), lambda a: a.prod(axis=1)),
    "running_sums": (lambda f, a: f.running_sums(a), lambda a: a.cumsum(axis=1)),
    "running_products": (lambda f, a: f.running_products(a.ravel()), lambda a: a.cumprod()),
    "combine": (lambda f, a: f.combine(a, a.T), lambda a: a @ a.T),
}


@pytest.mark.parametrize("name", OPERATIONS)
def test_heavy_work_passes_through_python_and_is_right(name, monkeypatch):
    ours, plain = OPERATIONS[name]
    given = objects(fractions(40, 30), (5, 8))
    a, wanted = each(RATIONAL.convert, given), plain(given)

    def on_long_balls(balls):
        found, steps = python_steps(lambda: ours(balls, balls.adopt(a)))
        assert steps >= 20
        return abs(found - balls.adopt(wanted)) < 1e-300

    assert on_balls(300_000, on_long_balls).all()
    assert python_steps(lambda: ours(RATIONAL, a))[1] == 2  # the two of this test
    monkeypatch.setattr(long_numbers, "LONG_BITS", 0)
    monkeypatch.setattr(long_numbers, "_LIGHT_BITS", 0)
    found, steps = python_steps(lambda: ours(RATIONAL, a))
    assert steps >= 20
    assert np.array_equal(each(RATIONAL.export, found), wanted)


def test_batches_shrink_as_numbers_grow():
    short, long = (each(RATIONAL.convert, objects([3**k] * 9)) for k in (1, 200_000))
    assert arrays.entries_at_once(short) > 50 * arrays.entries_at_once(long)
    sizes = on_balls(300_000, lambda balls: objects([arrays.entries_at_once(balls.adopt(short))]))
    assert arrays.entries_at_once(short) > 50 * sizes[0]


def test_one_long_number_among_short_ones_is_not_taken_for_all(monkeypatch):
    monkeypatch.setattr(limits, "EXACT_BITS_IN_ALL", 1 << 28)
    a = each(RATIONAL.convert, objects([1 << 10**6, *range(1000)]))
    assert RATIONAL.add(a, a)[-1] == 1998


def test_horners_rule_in_python_agrees(monkeypatch):
    monkeypatch.setattr(long_numbers, "_WORK_IN_ONE_CALL", 0)
    terms, points = fractions(9, 20), [*fractions(3, 20), -2, Fraction(-1, 3)]
    assert Polynomial(terms)(points) == [sum(a * t**k for k, a in enumerate(terms)) for t in points]


def test_a_long_polynomial_of_fractions_is_put_together_in_pieces():
    terms = [*fractions(700, 8), 0, 0]
    assert Polynomial(terms)(-2) == sum(a * (-2) ** k for k, a in enumerate(terms))


@pytest.mark.parametrize("p", [2**61 - 1, 2**127 - 1])
def test_the_kernels_get_many_points_in_batches(p, monkeypatch):
    monkeypatch.setattr(arrays, "entries_at_once", lambda _: 30)
    found = Polynomial(range(300), f"gf:{p}")(range(100))
    assert found == [sum(k * pow(t, k, p) for k in range(300)) % p for t in range(100)]


@pytest.mark.parametrize("field", ["rational", "mp:2000"])
def test_polynomials_that_ask_for_room_give_the_same_coefficients(field):
    x, terms = fractions(12, 500), fractions(12, 8)
    y = [sum(a * t**k for k, a in enumerate(terms)) for t in x]
    found = interpolate(x, y, field).coefficients()
    assert [float(a) for a in found] == [float(a) for a in terms]


def test_products_of_polynomials_are_refused_before_they_are_made(monkeypatch):
    monkeypatch.setattr(limits, "EXACT_BITS_IN_ALL", 1 << 24)
    p = interpolate(fractions(40, 200), range(40))
    for call in p.coefficients, lambda: Polynomial([1, 3]) ** 2000:
        with pytest.raises(InterpolationError, match="the memory for the fractions"):
            call()
