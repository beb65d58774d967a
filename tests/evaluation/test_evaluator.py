"""A new kind of curve that defines only `values` gets the promises without writing them."""

import math
from fractions import Fraction

import mpmath
import numpy as np
import pytest

import polyinterp as pi
from polyinterp.core import newton
from polyinterp.evaluation.axis import Axis
from polyinterp.evaluation.evaluator import Evaluator
from polyinterp.inputs import arguments
from polyinterp.inputs.elements import numbers
from polyinterp.inputs.scale import placed_nodes
from polyinterp.interpolants.curve import Curve
from tests.own_fields import DecimalField
from tests.reference import exact


class NewtonForm(Evaluator):
    """With the nodes in their given order, which is unstable where the field rounds."""

    def values(self, working, query):
        (points,), x = query, working.adopt(self.axes[0].x)
        c = newton.divided_differences(working, x, working.adopt(self.y))
        return newton.values(working, x, c, points.within(working), points.order)


def by_newton(x, y, field):
    field, x, y = arguments.gather_samples(x, y, field)
    (scale, nodes), rows = placed_nodes(field, x), numbers(field, y)
    evaluator = NewtonForm([Axis(field, nodes)], arguments.columns(rows))
    return Curve(scale, evaluator, nodes, rows)._completed(y.unit, x, y)


@pytest.mark.parametrize(("field", "error"), [("rational", 0), ("mp:30", 1e-29), ("float", 1e-14)])
def test_it_answers_every_question(field, error):
    p = by_newton([0, 1, 3, 4], [3, 0, 0, 3], field)  # (x - 1)(x - 3)
    answers = [p(5), p.derivative()(5), p.integral(1, 3), p.antiderivative()(3), *p.roots()]
    right = [8, 6, Fraction(-4, 3), 0, 1, 3, 2, -1]
    assert len(answers := [*answers, *p.minimum()]) == len(right)
    assert all(abs(exact(a) - exact(b)) <= error for a, b in zip(answers, right))


def test_a_finite_field():
    assert by_newton([0, 1, 3], [3, 0, 0], "gf:7")([5, 6]) == [1, 1]


def test_an_unstable_formula_is_certified_or_warns():
    x = pi.chebyshev_points(120)
    assert by_newton(x, np.exp(x), "float")(0.9) == pytest.approx(math.exp(0.9), rel=1e-15)
    assert abs(by_newton(x, np.exp(x), "mp:30")(0.9) - mpmath.exp(0.9)) < 1e-15
    with pytest.warns(pi.AccuracyWarning, match="rounding"):
        by_newton(x, np.exp(x), DecimalField())(0.9)


@pytest.mark.parametrize("field", ["float", "mp:30", DecimalField()])
@pytest.mark.parametrize("rows", [30, 9])
def test_it_warns_of_swings(field, rows):
    x = np.arange(30.0) if rows == 30 else np.r_[0:8, 7.01]
    y = np.sin(x / 9).round(3) if rows == 30 else np.r_[np.zeros(8), 1]
    with pytest.warns(pi.AccuracyWarning, match="swings"):
        by_newton(x, y, field)(0.5)
