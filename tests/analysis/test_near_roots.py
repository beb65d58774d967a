"""The roots that are found from beside the nodes are FLINT's."""

import random

import flint
import mpmath
import pytest

from polyinterp import floater_hormann
from polyinterp.analysis import near_roots
from polyinterp.fields import RATIONAL, objects
from polyinterp.working.certification import until_decided

X = flint.fmpz_poly([0, 1])
NODES = objects(map(flint.fmpq, range(-15, 16)))


def of_a_blend(d):
    terms = floater_hormann(range(-15, 16), range(31), d)._evaluator.fraction(RATIONAL)
    return flint.fmpq_poly(terms[:, -1].tolist()).numer()


@pytest.mark.parametrize(
    ("p", "is_proved"),
    [
        *((of_a_blend(d), True) for d in (0, 3, 12)),
        (of_a_blend(3) * (7 * X + 1) * (3 * X - 1) * (X**2 + 10**12), True),  # real, and far
        (flint.fmpz_poly(random.Random(1).choices(range(1, 99), k=21)), True),
        (of_a_blend(3) * (X - 1) * (10**30 * (X - 1) + 1), False),  # doubles cannot part two
        (of_a_blend(3) * (10**60 * (X - 1) ** 2 + 1), False),  # nor tell these from real ones
    ],
)
def test_each_ball_holds_one_root(monkeypatch, p, is_proved):
    outcomes, proved = [], near_roots._proved
    monkeypatch.setattr(
        near_roots, "_proved", lambda *given: outcomes.append(proved(*given)) or outcomes[-1]
    )

    def check(_):
        found = near_roots.upper_roots(p, NODES)
        right = [root for root, _ in p.complex_roots()]
        for ball, count in found:
            (root,) = filter(ball.overlaps, right)
            assert count == (1 if root.imag.is_zero() else 2)
            assert ball.rad() < 1e-30
        assert sum(count for _, count in found) == p.degree()

    until_decided(256, check)
    assert bool(outcomes[-1]) == is_proved


@pytest.mark.parametrize(("start", "order"), [(0, 0), (10**9, 0), (0, 2)])
def test_the_integral_of_a_long_blend_has_every_digit(start, order):
    y = random.Random(order).choices(range(-99, 99), k=60)
    r = floater_hormann(range(start, start + 60), y, 3, "mp:30").derivative(order)
    sharp = floater_hormann(range(60), y, 3, "mp:40")
    with mpmath.workdps(40):
        if order:
            truth = sharp.derivative()(21) - sharp.derivative()(20)
        else:
            truth = mpmath.quad(sharp, [20, 21], method="gauss-legendre")
        assert abs(r.integral(start + 20, start + 21) / truth - 1) < 1e-29
