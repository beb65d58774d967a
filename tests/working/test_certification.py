"""Every digit of an mp result is that of the exact interpolant."""

import math
import random
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import flint
import mpmath
import numpy as np
import pytest

import polyinterp
from polyinterp import InterpolationError, Nodes, interpolate, limits, vandermonde
from polyinterp.working.certification import Undecided, until_decided
from tests import reference
from tests.reference import exact, exacts, gaussian, has_digits

NODES = {
    "equispaced": [Fraction(k, 7) for k in range(45)],
    "clustered": [Fraction(1, 3) + Fraction(k, 10**60) for k in range(8)] + [0, 1],
    "geometric": [Fraction(1, 1000**k) for k in range(15)],
    "far": [10**40 + Fraction(k, 3) for k in range(15)],
    "symmetric": [Fraction(k, 3) for k in range(-10, 11)],
}


@pytest.mark.parametrize("digits", [5, 50, 400])
@pytest.mark.parametrize("x", NODES.values(), ids=NODES)
def test_all_digits_are_right(x, digits):
    y = [Fraction(1, 1 + 3 * node**2) for node in x]
    p, truth = interpolate(x, y, f"mp:{digits}"), reference.coefficients(exacts(x), exacts(y))
    points = [x[0], (x[1] + x[2]) / 2, x[3] + Fraction(1, 10**90), 0, -(10**9)]
    pairs = list(zip(p.coefficients(), truth, strict=True))
    for order in (0, 1, 3):
        terms = reference.derivative(truth, order)
        pairs += zip(
            p.derivative(order)(points), (reference.horner(terms, exact(t)) for t in points)
        )
    pairs.append((p.integral(x[0], x[-1]), reference.integral(truth, exact(x[0]), exact(x[-1]))))
    pairs += zip(Nodes(x, p.field).basis(points[1]), reference.basis(exacts(x), exact(points[1])))
    assert all(has_digits(result, value, digits) for result, value in pairs)


def test_complex_nodes_have_all_digits_in_both_parts():
    x = [1, 1j, -1, -1j, 2 + 1j, 0.1 + 0.3j, 0.1 + 0.30000001j]
    y = [0.1j, 1, 2, 3 - 1j, 4, 5, 6]
    truth, t = reference.coefficients([*map(gaussian, x)], [*map(gaussian, y)]), 0.25 - 3j
    p = interpolate(x, y, "mp:40")
    pairs = [
        *zip(p.coefficients(), truth, strict=True),
        (p(t), reference.horner(truth, gaussian(t))),
        (p.derivative()(1j), reference.horner(reference.derivative(truth), gaussian(1j))),
        (p.integral(0, t), reference.integral(truth, gaussian(0), gaussian(t))),
    ]
    assert all(has_digits(z.real, w.a, 40) and has_digits(z.imag, w.b, 40) for z, w in pairs)


def test_no_float_on_the_way():
    with mpmath.workdps(50):
        value = interpolate([0, 1, 3], [mpmath.mpf(1) / 3, mpmath.mpf(1) / 7, 2])(Fraction(1, 2))
    assert has_digits(value, exact("73/504"), 49)


def test_an_exact_zero_is_zero():
    x = [Fraction(k, 7) for k in range(-20, 21)]
    p = interpolate(x, [t**3 - t / 9 for t in x], "mp:30")
    assert [k for k, term in enumerate(p.coefficients()) if term] == [1, 3]
    assert p("1/3") == p.derivative(2)(0) == p.derivative(4)("0.1") == p.integral("-.1", ".1") == 0
    assert vandermonde.determinant(["0.1", "0.3", "1/10"], "mp:30") == 0
    z = [1, 1j, -1, 2 + 1j]
    assert interpolate(z, [t * t for t in z], "mp:30").coefficients() == [0, 0, 1, 0]
    assert interpolate(z, [t * t for t in z], "mp:30")(3 + 3j) == 18j


def test_a_tiny_result_is_not_taken_for_zero():
    tiny = Fraction(1, 10**3000)
    p = interpolate(["0.1", "0.2", "0.3"], [1, 2, 3 + tiny], "mp:20")
    assert has_digits(p.coefficients()[2], exact(50 * tiny), 20)


def test_past_the_precision_limit_it_raises(monkeypatch):
    monkeypatch.setattr(limits, "WORKING_BITS", 4096)
    p = interpolate(["0.1", "0.2", "0.3"], [1, 2, 3 + Fraction(1, 10**3000)], "mp:20")
    with pytest.raises(InterpolationError, match=r"working precision.*past the limit"):
        p.coefficients()


def test_data_are_not_rounded_to_the_field():
    p = interpolate([1, 1 + Fraction(1, 10**40)], ["0.1", "0.1" + "0" * 38 + "3"], "mp:5")
    assert p.coefficients()[1] == 3


def test_threads_at_different_precisions():
    x = NODES["equispaced"][:20]
    y = [1 / (1 + node) for node in x]
    truth = reference.coefficients(exacts(x), exacts(y))

    def is_right(digits):
        terms = interpolate(x, y, f"mp:{digits}").coefficients()
        return mpmath.mp.dps == 15 and all(map(has_digits, terms, truth, [digits] * len(x)))

    with ThreadPoolExecutor(4) as pool:
        assert all(pool.map(is_right, [5, 500, 30, 2000] * 10))


def test_global_state_is_left_alone():
    def state():
        generators = random.getstate(), np.random.get_state()[1].tobytes()
        return mpmath.mp.prec, flint.ctx.prec, np.geterr(), generators

    before = state()
    for field in ("float", "mp:80", "rational"):
        p = interpolate([0, "1/3", 1], [0, "1/9", 1], field)
        assert math.isclose(p(0.5) + p.coefficients()[2] + p.integral(0, 3), 10.25)
        vandermonde.solve([0, 1], [1, 2], field)
    assert state() == before


@pytest.mark.parametrize("n", [55, 56, 57, 71])
def test_weights_found_by_groups_have_every_digit(n):
    x = [Fraction(k**3, 7) + 10**6 for k in range(n)]
    weights = polyinterp.Nodes(x, "mp:30").weights
    for node, weight in zip(x, weights):
        product = math.prod(node - other for other in x if other != node)
        assert abs(reference.exact(weight) * product - 1) < Fraction(1, 10**30)


def test_a_search_ends_in_an_answer_or_an_error():
    def attempt(balls):
        if balls.bits < 1000:
            raise Undecided
        return flint.ctx.prec

    assert until_decided(100, attempt) == until_decided(100, attempt, growth=8) == 1024
    with pytest.raises(InterpolationError, match="too ill-conditioned"):
        until_decided(100, attempt, growth=4)
