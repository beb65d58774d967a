import numpy as np
import pytest
import scipy.signal

from benchmarks.filter_sweep import bounds, design
from polyinterp import AccuracyWarning, InterpolationError, limits
from polyinterp.signal import shortest_filter


def specification(numtaps, bands, desired, deviations):
    weight = [1 / deviation for deviation in deviations]
    spec = {"numtaps": numtaps, "bands": bands, "desired": desired, "weight": weight}
    return spec | {"type": "bandpass"}


@pytest.mark.parametrize(
    "request_",
    [
        ([0, 0.2, 0.3, 0.5], [1, 0], [0.01, 0.001]),
        ([0, 0.2, 0.22, 0.5], [1, 0], [0.02, 1e-4]),
        ([0, 0.2, 0.27, 0.5], [0, 1], [1e-3, 0.05]),
        ([0, 0.1, 0.15, 0.3, 0.35, 0.5], [0, 1, 0], [1e-3, 0.01, 1e-2]),
        ([0, 0.1, 0.15, 0.3, 0.35, 0.5], [1, 0, 2], [0.1, 1e-3, 0.1]),
        ([0, 0.05, 0.45, 0.5], [1, 0], [0.1, 0.1]),
        ([0, 0.2, 0.3, 0.5], [1, 0], [1e-10, 1e-10]),
    ],
)
def test_it_meets_the_deviations_and_no_shorter_filter_can(request_):
    taps = shortest_filter(*request_).taps
    assert bounds(specification(len(taps), *request_), taps).error <= 1
    for count in (len(taps) - 1, len(taps) - 2):
        if count > 0 and (count % 2 or not request_[1][-1]):
            shorter = specification(count, *request_)
            assert bounds(shorter, design(shorter).taps).least > 1


def test_one_tap_may_be_enough():
    assert shortest_filter([0, 0.2, 0.3, 0.5], [1, 0], [0.6, 0.6]).taps.tolist() == [0.5]


def test_a_slope_in_hertz():
    taps = shortest_filter([0, 100, 200, 500], [(1, 2), 0], [0.05, 0.01], fs=1000).taps
    f = np.linspace(0, 100, 200)
    assert abs(scipy.signal.freqz(taps, worN=f, fs=1000)[1]) == pytest.approx(1 + f / 100, abs=0.05)


def test_the_deviations_are_met_even_where_the_optimum_needs_huge_taps():
    request = [0, 0.1, 0.13, 0.2], [1, 0], [0.01, 0.01]
    with pytest.warns(AccuracyWarning):
        taps = shortest_filter(*request).taps
    assert bounds(specification(len(taps), *request), taps).error <= 1


@pytest.mark.parametrize(
    ("bands", "deviations", "message"),
    [
        ([0, 0.2, 0.3, 0.5], [0.1], "deviations needs an entry for each band"),
        ([0, 0.2, 0.3, 0.5], [0.1, 0], r"deviations\[1\]: 0 is too small"),
        ([0, 0.2, 0.3, 0.5], [1e-13, 0.1], r"deviations\[0\].*at least 1e-12"),
        ([0, 0.2, 0.3, 0.5], [np.nan, 0.1], r"deviations\[0\]: nan is not finite"),
        ([0, 0.2, 0.2, 0.5], [0.1, 0.1], "bands 0 and 1 touch.*leave a transition"),
        ([0, 0.2, 0.2000001, 0.5], [0.01, 0.01], "taps needed.*widen the transitions"),
    ],
)
def test_errors(bands, deviations, message):
    with pytest.raises(InterpolationError, match=message):
        shortest_filter(bands, [1, 0], deviations)


def test_a_search_that_cannot_succeed_ends_at_the_limit(monkeypatch):
    monkeypatch.setattr(limits, "TAPS", 20)
    with pytest.raises(InterpolationError, match="taps needed"):
        shortest_filter([0, 0.5], [(0, 1)], [1e-3])


def test_a_search_that_rounding_defeats_ends():
    with pytest.raises(InterpolationError, match="float taps cannot meet these deviations"):
        shortest_filter([0.1, 0.1 + 1e-16], [(0, 1)], [0.01])


@pytest.mark.parametrize(
    ("desired", "deviation", "message"),
    [
        (lambda f: 1 if f < 0.2 else 0, 0.01, "jumps at the frequency 0.2 .*leave a transition"),
        (lambda f: np.tanh((f - 0.2) * 1e6), 0.01, "no gain.*leave a transition"),
        ([(0, 1)], 1e-6, "at 1,023 taps.*too slowly.*allow larger deviations"),
    ],
)
def test_a_hopeless_search_stops_early(desired, deviation, message):
    with pytest.raises(InterpolationError, match=message):
        shortest_filter([0, 0.5], desired, deviation)


def test_a_corner_within_reach_is_met():
    taps, f = shortest_filter([0, 0.5], [(0, 1)], 2e-3).taps, np.linspace(0, 0.5, 2000)
    assert abs(scipy.signal.freqz(taps, worN=f, fs=1)[1]) == pytest.approx(2 * f, abs=2e-3)


@pytest.mark.filterwarnings("error")
def test_a_request_met_exactly_brings_no_warning():
    assert shortest_filter([0, 0.2, 0.25, 0.5], [1, 1], 0.1).taps.tolist() == [1]
