import cmath
import math

import mpmath
import numpy as np
import pytest

from polyinterp import AccuracyWarning, InterpolationError, approximate, limits

FUNCTIONS = {
    "exp": (math.exp, -1, 1, 18),
    "zero": (lambda t: 0, 0, 1, 1),
    "cubic": (lambda t: t**3 - t, -2, 5, 4),
    "runge": (lambda t: 1 / (1 + 25 * t * t), -1, 1, 200),
    "oscillating": (lambda t: math.sin(40 * t), 0, 3, 130),
    "aliased": (lambda t: math.cos(32 * math.acos(t)), -1, 1, 65),
    "tiny": (lambda t: 1e-300 * math.cos(t), 0, 1, 16),
    "huge": (lambda t: 1e308 * math.cos(t), 0, 3, 22),
    "complex": (lambda t: cmath.exp(1j * t), 0, 6, 28),
}


@pytest.mark.parametrize(("f", "a", "b", "most"), FUNCTIONS.values(), ids=FUNCTIONS)
def test_floats_reach_full_precision_with_few_points(f, a, b, most):
    p, t = approximate(f, a, b), np.linspace(a, b, 501)
    truth = np.array([f(point) for point in t])
    assert abs(p(t) - truth).max() <= 1e-13 * abs(truth).max()
    assert len(p.nodes) <= most


@pytest.mark.parametrize(
    ("digits", "f"), [(30, mpmath.atan), (30, mpmath.expj), (1000, mpmath.exp)]
)
def test_mp_reaches_its_digits(digits, f):
    p = approximate(f, 0, "1/3", f"mp:{digits}")
    assert mpmath.mp.dps == 15
    assert str(p.field) == f"mp:{digits}"
    with mpmath.workdps(digits + 20):
        assert abs(p("0.123") - f(mpmath.mpf("0.123"))) * 10**digits < 1


@pytest.mark.parametrize("field", ["float", "mp:20"])
@pytest.mark.parametrize("f", [abs, lambda t: 1 if t > 0.1 else 0], ids=["kink", "jump"])
def test_what_cannot_be_resolved_warns(f, field, monkeypatch):
    for limit in ("APPROXIMATION_DEGREE", "MP_APPROXIMATION_DEGREE"):
        monkeypatch.setattr(limits, limit, 128)
    with pytest.warns(AccuracyWarning, match="not resolved at degree 128"):
        assert len(approximate(f, -1, 1, field).nodes) == 129


@pytest.mark.parametrize(
    ("f", "cause"),
    [(5, "must be a function"), (lambda t: math.nan, r"f\(0.0\): nan"), (lambda t: None, "None")],
)
def test_bad_functions(f, cause):
    with pytest.raises(InterpolationError, match=cause):
        approximate(f, 0, 1)


def test_an_interval_far_from_zero():
    a = 10**30
    p = approximate(mpmath.sin, a, a + 1, "mp:20")
    with mpmath.workdps(60):
        assert abs(p(f"{a}.25") - mpmath.sin(a + mpmath.mpf(0.25))) < 1e-20
    with pytest.raises(InterpolationError, match="too few floats"):
        approximate(math.sin, 1, 1 + 1e-15)


def test_an_exception_of_the_function_names_the_point():
    with pytest.raises(ZeroDivisionError) as caught:
        approximate(lambda t: 1 / (t - 1), 0, 1)
    assert caught.value.__notes__ == ["raised by f(1.0)"]
