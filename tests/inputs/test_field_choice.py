"""mpmath's numbers record no precision, so the length of their mantissas decides."""

import pickle

import mpmath
import pytest

import polyinterp as pi
from polyinterp import MpField, Nodes, chebyshev_points, interpolate, limits

with mpmath.workdps(50):
    THIRD, ROOT = mpmath.mpf(1) / 3, mpmath.mpc(1, mpmath.sqrt(2))

WAYS_IN = {
    "nodes": lambda v: Nodes([0, v]),
    "y": lambda v: interpolate([0, 1], [[0, 1], [v, 2]]),
    "y of known nodes": lambda v: Nodes([0, mpmath.mpf(1)]).interpolate([0.5, v]),
    "a further x": lambda v: interpolate([0, 1], [0, mpmath.mpf(1)]).add_point(v, 2),
    "a further y": lambda v: interpolate([0, 1], [0, 1]).add_point(2, v),
    "windows": lambda v: pi.interpolate_local([0, 1, 2], [0, v, 1], 2),
    "hermite": lambda v: pi.hermite([0, 1], [[0, v], [1]]),
    "polynomial": lambda v: pi.Polynomial([1, v]),
    "grid": lambda v: pi.interpolate_grid([[0, 1], [0, 1]], [[0, 1], [v, 2]]),
}


@pytest.mark.parametrize("number", [THIRD, ROOT], ids=["mpf", "mpc"])
@pytest.mark.parametrize("way", WAYS_IN)
def test_long_mantissas_decide_the_field(way, number):
    made = WAYS_IN[way](number)
    assert made.field == pickle.loads(pickle.dumps(made)).field == MpField(50)


def test_exact_curves_answer_a_point_with_its_digits():
    p, grid = interpolate([0, 3], [0, 1]), pi.interpolate_grid([[0, 3]], [0, 1])
    results = [p(THIRD), p.polynomial()(THIRD), grid([THIRD]), p.integral(THIRD, 0)]
    with mpmath.workdps(60):
        for result, right in zip(results, [THIRD / 3] * 3 + [-(THIRD**2) / 6]):
            assert abs(result - right) < 1e-50


def test_results_given_back_keep_their_field():
    for digits in range(16, 120):
        field = MpField(digits)
        assert Nodes(chebyshev_points(30, field=field)).field == field


def test_guard_digits_do_not_come_back():
    p = pi.approximate(mpmath.cos, 0, 40, "mp:30")
    best = pi.minimax(mpmath.exp, 0, 1, 8, "mp:30")
    for results in p(range(40)), p.roots(), p.coefficients(), best.coefficients():
        assert pi.Polynomial(results).field == MpField(30)


@pytest.mark.parametrize("bits", range(20, 130, 3))
def test_numbers_of_the_current_precision_leave_it(bits):
    with mpmath.workprec(bits):
        numbers = [mpmath.pi, *(1 / mpmath.mpf(k) for k in range(1, 30))]
        assert Nodes(numbers).field == MpField(mpmath.mp.dps)


def test_an_integer_counts_by_its_mantissa_and_is_never_too_long(monkeypatch):
    assert Nodes([0, mpmath.ldexp(3, 1000)]).field == MpField(15)
    long = mpmath.mpmathify(10**80 + 1)
    assert interpolate([0, 1], [0, long])(2) == 2 * 10**80 + 2
    monkeypatch.setattr(limits, "DIGITS", 40)
    assert Nodes([0, long]).field == MpField(40)


def test_a_field_that_was_asked_for_stays():
    assert interpolate([0, 1], [0, THIRD], "mp:20").add_point(2, ROOT).field == MpField(20)
