"""An x far from zero costs no digits, since each piece has its own coordinate."""

from fractions import Fraction

import numpy as np
import pytest

import polyinterp as pi

X, Y = 1.7e9 + 1e-3 * np.arange(50), np.sin(np.arange(50))
CURVES = {
    "lines": lambda x: pi.interpolate_local(x, Y, 2),
    "windows": lambda x: pi.interpolate_local(x, Y, 4),
    "sloped": lambda x: pi.interpolate_local(x, Y, 2, slopes=1e3 * np.cos(np.arange(50))),
    "breaks": lambda x: pi.interpolate_local(x, Y, 3, breaks=[x[20]]),
    "blend": lambda x: pi.floater_hormann(x, Y, 3),
}


def test_against_the_trapezoids_in_fractions():
    x, y = ([*map(Fraction, values[3:41])] for values in (X, Y))
    area = sum((b - a) * (u + v) / 2 for a, b, u, v in zip(x, x[1:], y, y[1:]))
    assert float(area) == pytest.approx(-2.956393732197e-4, rel=1e-12)
    assert CURVES["lines"](X).integral(X[3], X[40]) == pytest.approx(area, rel=1e-13, abs=0)
    grid = pi.interpolate_grid([X], Y, 2)
    assert grid.integral([X[3]], [X[40]]) == pytest.approx(area, rel=1e-13, abs=0)


@pytest.mark.parametrize("kind", CURVES)
def test_the_same_table_moved_exactly_to_zero_gives_the_same(kind):
    def answers(x):
        p = CURVES[kind](x)
        area = p.antiderivative()
        return [
            p.integral(x[3], x[40]),
            area(x[17]),
            area.integral(x[3], x[40]),
            area.maximum()[1],
            p.maximum()[1],
            p.derivative()(x[7]),
            p.derivative().integral(x[3], x[40]),
        ]

    assert answers(X) == pytest.approx(answers(X - X[0]), rel=1e-11, abs=0)
