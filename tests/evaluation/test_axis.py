import pickle
from fractions import Fraction

import numpy as np
import pytest
from scipy.interpolate import CubicHermiteSpline

from polyinterp import InterpolationError, hermite, interpolate_local


@pytest.mark.parametrize("order", [0, 1, 2, 3])
@pytest.mark.parametrize("scale", [1, 1e-60])
def test_windows_of_two_are_scipys_cubic_spline(order, scale):
    generator = np.random.default_rng(1)
    x, (y, slopes) = generator.uniform(0.5, 1.5, 40).cumsum(), generator.normal(size=(2, 40, 2))
    t = np.concatenate([generator.uniform(x[0], x[-1], 200), x[:-1]])
    ours = interpolate_local(x[::-1] * scale, y[::-1], 2, slopes=slopes[::-1] / scale)
    expected = CubicHermiteSpline(x, y, slopes)(t, order)
    assert ours.derivative(order)(t * scale) * scale**order == pytest.approx(expected, abs=1e-10)
    assert (ours(x * scale) == y).all()


@pytest.mark.parametrize("window", [1, 3, 4])
@pytest.mark.parametrize("order", [0, 1, 2, 7, 8])
def test_each_window_is_hermites_polynomial(window, order):
    x, y, slopes = [0, 1, 3, 4, 7, 8], [3, 1, 4, 1, 5, 9], [2, -6, 5, 3, -5, 8]
    p = pickle.loads(pickle.dumps(interpolate_local(x, y, window, slopes=slopes)))
    rows = slice(2 - (window - 1) // 2, 2 - (window - 1) // 2 + window)
    whole = hermite(x[rows], list(zip(y, slopes))[rows]).derivative(order)
    for t in (3, Fraction(10, 3), 3.25):
        assert p.derivative(order)(t) == whole(t)
    in_mp = interpolate_local(x, y, window, "mp:40", slopes=slopes).derivative(order)("10/3")
    assert in_mp == hermite(x[rows], list(zip(y, slopes))[rows], "mp:40").derivative(order)("10/3")


def test_velocities_improve_the_orbit(shared_data):
    coarse, fine = (
        np.genfromtxt(shared_data / f"tables/orbit-{step}min.csv", delimiter=",", skip_header=1)
        for step in (15, 5)
    )
    t, x = np.arange(len(fine)) * 300.0, np.arange(len(coarse)) * 900.0
    inside, places = t <= x[-1], coarse[:, -6:-3]
    scale = np.median(np.gradient(places, 900, axis=0)[1:-1] / coarse[1:-1, -3:])
    slopes = coarse[:, -3:] * 10 ** np.log10(scale).round()
    plain, sloped = (
        abs(interpolate_local(x, places, 4, slopes=s)(t[inside]) - fine[inside, -6:-3]).max()
        for s in (None, slopes)
    )
    assert sloped < plain / 1000


def test_slopes_must_match_y():
    with pytest.raises(InterpolationError, match="slopes has the shape"):
        interpolate_local([0, 1], [0, 1], 2, slopes=[[1, 2], [3, 4]])
    with pytest.raises(InterpolationError, match=r"slopes\[1\]"):
        interpolate_local([0, 1], [0, 1], 2, slopes=[1, np.nan])
