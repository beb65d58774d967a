import numpy as np
import pytest
import scipy.signal
from matplotlib import pyplot
from matplotlib.figure import Figure

from benchmarks.filter_sweep import design
from polyinterp.signal import parks_mcclellan


@pytest.mark.parametrize("field", ["float", "mp:20"])
def test_the_curves_are_the_response_and_the_weighted_error(field):
    result = parks_mcclellan(15, [0, 20, 30, 50], [1, 0], [1, 5], fs=100, field=field)
    taps, error = np.array(result.taps, float), float(result.error)
    upper, lower = result.plot().figure.axes
    pyplot.close(upper.figure)
    f, decibels = upper.lines[0].get_data()
    assert (f[0], f[-1]) == (0, 50)
    assert 10 ** (decibels / 20) == pytest.approx(abs(scipy.signal.freqz(taps, 1, f, fs=100)[1]))
    _, stop, marks = lower.lines
    f, errors = stop.get_data()
    assert (f[0], f[-1]) == pytest.approx((30, 50))
    assert abs(errors) == pytest.approx(5 * abs(scipy.signal.freqz(taps, 1, f, fs=100)[1]))
    assert marks.get_xdata() == pytest.approx(np.array(result.extremal_frequencies, float))
    assert abs(np.diff(marks.get_ydata())) == pytest.approx([2 * error] * 8)


def test_a_jump_between_touching_bands_is_marked_on_both_sides():
    result = parks_mcclellan(9, [0, 0.2, 0.2, 0.5], [1, 0])
    marks = result.plot(Figure().add_subplot()).figure.axes[1].lines[-1]
    assert abs(np.diff(marks.get_ydata())) == pytest.approx([1] * 5, rel=1e-3)


@pytest.mark.parametrize("in_a_grid", [True, False])
def test_both_axes_stay_in_the_place_given(in_a_grid):
    figure = Figure()
    ax = figure.add_subplot(2, 2, 2) if in_a_grid else figure.add_axes((0.5, 0.5, 0.4, 0.4))
    place = ax.get_position().extents
    assert parks_mcclellan(9, [0, 0.2, 0.3, 0.5], [1, 0]).plot(ax) is ax
    upper, lower = (axes.get_position() for axes in figure.axes)
    assert lower.y1 < upper.y0
    assert [lower.x0, lower.y0, upper.x1, upper.y1] == pytest.approx(place)


def test_a_narrow_deep_stop_band_is_in_the_picture():
    result = parks_mcclellan(21, [0, 0.1, 0.45, 0.5], [1, 0])
    assert result.plot(Figure().add_subplot()).get_ylim()[0] < 20 * np.log10(result.error)


def test_a_filter_of_zeros_can_be_drawn():
    figure = Figure()
    design({"numtaps": 5, "bands": [0, 0.5], "desired": [0]}).plot(figure.add_subplot())
    figure.draw_without_rendering()
    assert not figure.axes[1].lines[0].get_ydata().any()
