import json
import math
import pickle

import mpmath
import numpy as np
import pytest

from polyinterp import AccuracyWarning, InterpolationError, minimax

PUBLISHED = {
    "exp(x)": np.exp,
    "abs(x)": abs,
    "sqrt(x + 1)": lambda x: np.sqrt(x + 1),
    "sqrt(abs(x - 0.1))": lambda x: np.sqrt(abs(x - 0.1)),
    "tanh(x + 0.5) - tanh(x - 0.5)": lambda x: np.tanh(x + 0.5) - np.tanh(x - 0.5),
    "min(sech(3 sin(10 x)), sin(9 x))": lambda x: np.minimum(
        1 / np.cosh(3 * np.sin(10 * x)), np.sin(9 * x)
    ),
}


def test_published_errors(shared_data):
    for case in json.loads((shared_data / "tables" / "known-answers.json").read_text())["minimax"]:
        best = minimax(PUBLISHED[case["f"]], *case["interval"], case["degree"])
        digits = 5 if "six digits" in case["source"] else 7
        assert best.optimal
        assert best.error == pytest.approx(case["error"], rel=10**-digits), case["f"]


def assert_alternates(best, error, degree):
    """Chebyshev's theorem: this proves that no polynomial of the degree does better."""
    at_peaks = error(np.array(best.alternation_points))
    assert len(at_peaks) == degree + 2
    assert (at_peaks[1:] * at_peaks[:-1] < 0).all()
    assert abs(at_peaks) == pytest.approx(best.error, rel=1e-5)
    assert abs(error(np.linspace(-1, 1, 20_001))).max() <= best.error * (1 + 1e-5)


@pytest.mark.parametrize("degree", [0, 5, 6])
@pytest.mark.parametrize("f", [*PUBLISHED.values(), np.cos, np.sin, lambda x: abs(x - 0.3) ** 0.2])
def test_the_error_alternates_also_for_even_odd_and_sharp_functions(f, degree):
    best = minimax(f, -1, 1, degree)
    assert_alternates(best, lambda t: f(t) - best(t), degree)


def test_relative_and_weighted_errors():
    relative = minimax(np.exp, -1, 1, 4, relative=True)
    assert_alternates(relative, lambda t: 1 - relative(t) / np.exp(t), 4)
    weighted = minimax(math.exp, -1, 1, 4, weight=lambda x: 2 + x)
    assert_alternates(weighted, lambda t: (np.exp(t) - weighted(t)) * (2 + t), 4)


def test_every_digit_of_an_error_that_is_known_in_closed_form():
    """Chebyshev's: for 1 / (a - x) it is (a - √(a² - 1))^n / (a² - 1)."""
    best = minimax(lambda x: 1 / (2 - x), -1, 1, 6, "mp:40")
    with mpmath.workdps(50):
        assert abs(best.error / ((2 - mpmath.sqrt(3)) ** 6 / 3) - 1) < 1e-39


@pytest.mark.parametrize("field", ["float", "mp:30"])
def test_a_polynomial_is_its_own_best(field):
    best = minimax(lambda x: x**3 - x, -1, 2, 5, field)
    assert best.optimal
    assert best.error < 1e-13
    assert [float(a) for a in best.coefficients()] == pytest.approx([0, -1, 0, 1, 0, 0], abs=1e-13)


def test_a_power_leaves_chebyshevs_polynomial():
    assert minimax(lambda x: x**8, -1, 1, 7).error == pytest.approx(2**-7, rel=1e-12)


def test_floats_from_f_are_warned_of_in_mp():
    with pytest.warns(AccuracyWarning, match="f returns floats"):
        minimax(math.exp, -1, 1, 3, "mp:30")


def test_a_pickle_keeps_the_findings_and_the_picture_shows_the_error():
    best = pickle.loads(pickle.dumps(minimax(math.exp, -1, 1, 4)))
    assert best.error == pytest.approx(5.4666760051379795e-4, rel=1e-11)
    heights = [abs(np.array(line.get_ydata())).max() for line in best.plot().lines]
    assert max(heights) == pytest.approx(best.error)


@pytest.mark.parametrize(
    ("arguments", "options", "cause"),
    [
        ((3, 0, 1, 2), {}, "f must be a function"),
        ((np.sin, 0, 1, -1), {}, "degree"),
        ((np.sin, 0, 1, 2, "rational"), {}, "float or mp"),
        ((np.sin, -1, 2, 2), {"relative": True}, "zero|sign"),
        ((np.sin, -1, 1, 2), {"weight": lambda x: x}, "positive"),
    ],
)
def test_bad_input_is_named(arguments, options, cause):
    with pytest.raises(InterpolationError, match=cause):
        minimax(*arguments, **options)


@pytest.mark.parametrize(
    ("f", "field"),
    [
        (np.tan, "float"),
        (lambda x: np.cos(x) ** -2, "float"),
        (lambda x: np.log(abs(np.cos(x))), "float"),
        (mpmath.tan, "mp:16"),
    ],
)
def test_an_unbounded_function_has_no_best_polynomial(f, field):
    with pytest.warns(AccuracyWarning, match=r"without bound near 1\.570796"):
        assert not minimax(f, 0, 2, 1, field).optimal


def test_an_exception_of_the_function_names_the_point():
    with pytest.raises(ValueError) as caught:
        minimax(math.log, -1, 1, 3)
    assert caught.value.__notes__ == ["raised by f(-1.0)"]


def test_a_weight_of_zero_is_not_taken_for_no_weight():
    with pytest.raises(InterpolationError, match="weight must be a function"):
        minimax(abs, -1, 1, 2, weight=0)


@pytest.mark.parametrize("options", [{}, {"relative": True}, {"weight": lambda x: 2 + x}])
@pytest.mark.parametrize(
    ("f", "field"),
    [
        (np.exp, "float"),
        (math.exp, "float"),
        (lambda x: 1 / (9 - x), "float"),
        (mpmath.exp, "mp:5"),
    ],
)
def test_an_error_that_is_only_rounding_is_not_the_least(f, field, options):
    with pytest.warns(AccuracyWarning, match=r"near the rounding.* mp\b") as caught:
        assert not minimax(f, -0.35, 0.35, 13, field, **options).optimal
    assert len(caught) == 1


def test_enough_digits_find_that_error():
    """It is nearly the next term of Chebyshev's series, 2 I_14(0.35)."""
    best = minimax(mpmath.exp, -0.35, 0.35, 13, "mp:16")
    assert best.optimal
    assert abs(best.error / (2 * mpmath.besseli(14, 0.35)) - 1) < 1e-3


@pytest.mark.parametrize(
    ("f", "a", "b"),
    [
        (lambda x: 0, 0, 1),
        (lambda x: math.pow(x, 3), -1, 2),
        (lambda x: x**13, 100, 101),
        (np.polynomial.Polynomial([1 / math.factorial(k) for k in range(14)]), -0.35, 0.35),
    ],
)
def test_a_polynomial_is_optimal_however_small_its_top_term(f, a, b):
    assert minimax(f, a, b, 13).optimal


def test_a_function_that_only_rounds_to_a_polynomial_is_not_one():
    with pytest.warns(AccuracyWarning, match="near the rounding"):
        assert not minimax(lambda x: x + 1e-20 / (2 - x), 0, 1, 3).optimal
