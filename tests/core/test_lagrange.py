import math
from fractions import Fraction

import numpy as np
import pytest

from polyinterp import interpolate
from polyinterp.core import lagrange
from polyinterp.fields import FLOAT, RATIONAL, kernels, objects
from tests import reference
from tests.core.tracing import FIELDS, calls_in

X, Y = [0, 1, 3], [1, 2, 5]
WEIGHTS = {"denominators", "weights"}
QUESTIONS = {
    "weights": (lambda p: p.weights, WEIGHTS),
    "one value": (lambda p: p(6), WEIGHTS | {"values"}),
    "values": (lambda p: p([2, 6]), WEIGHTS | {"values"}),
    "coefficients": (lambda p: p.coefficients(), WEIGHTS | {"coefficients"}),
}
# Where the working field is not the usual one.
OTHER_FIELDS = {
    ("float", "one value"): {"PythonFloats"},
    ("float", "values"): {"FloatField", "StableFloats"},
    ("float", "coefficients"): {"BallField"},
    ("rational", "one value"): {"PythonFractions"},
    ("gf:65537", "one value"): {"PythonResidues"},
    ("gf:2^127-1", "one value"): {"PythonResidues"},
}


@pytest.mark.parametrize("question", QUESTIONS)
@pytest.mark.parametrize("name", FIELDS)
def test_every_field_runs_the_same_functions(name, question):
    (field, working), (ask, functions) = FIELDS[name], QUESTIONS[question]
    calls = calls_in(lagrange, lambda: ask(interpolate(X, Y, field)))
    assert {function for function, _ in calls} == functions
    if kernels.compiled:  # without them, floats have no shortcut for one number
        assert {kind for _, kind in calls} == OTHER_FIELDS.get((name, question), {working})


def test_floats_that_would_overflow_run_them_in_wide_floats():
    calls = calls_in(lagrange, lambda: interpolate(np.array(X) * 1e200, Y)([2e200]))
    assert calls == {("values", "StableFloats"), *((f, "WideFloatField") for f in WEIGHTS)}


def denominators(x):
    return [math.prod(a - b for b in x if b != a) for a in x]


def test_the_formulas_against_their_definitions():
    x, t = [Fraction(k**3, 7) for k in (3, -1, 0, 4, 2)], [Fraction(1, 2), Fraction(-9)]
    nodes, points = (objects(map(RATIONAL.convert, a)) for a in (x, t))
    d = lagrange.denominators(RATIONAL, nodes)
    assert [*map(RATIONAL.export, d)] == denominators(x)
    assert (
        lagrange.extended_denominators(RATIONAL, nodes, lagrange.denominators(RATIONAL, nodes[:2]))
        == d
    ).all()
    for row, point in zip(lagrange.basis(RATIONAL, nodes, d, points), t, strict=True):
        assert [*map(RATIONAL.export, row)] == reference.basis(x, point)


@pytest.mark.parametrize(("length", "width"), [(1, 1), (5, 1), (5, 5), (6, 5), (9, 2), (41, 7)])
def test_each_window_has_its_own_denominators(length, width):
    x = np.random.default_rng(length).normal(size=length)
    truths = [denominators(x[start : start + width]) for start in range(length - width + 1)]
    np.testing.assert_allclose(lagrange.window_denominators(FLOAT, x, width), truths, rtol=1e-14)
