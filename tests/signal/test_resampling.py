import math
from fractions import Fraction

import mpmath
import numpy as np
import pytest
import scipy.interpolate
import scipy.signal

from polyinterp import InterpolationError, limits
from polyinterp.signal import fractional_delay, resample, shortest_filter

NUMERATORS = [-7, 105, 35, -5]


def test_delay_taps_in_every_field():
    exact = [Fraction(n, 128) for n in NUMERATORS]
    assert fractional_delay(Fraction(5, 4), 3) == exact
    assert fractional_delay(1.25, 3) == pytest.approx(np.array(exact, float), rel=1e-15)
    assert fractional_delay("5/4", 3, "mp:30") == [mpmath.mpf(n) / 128 for n in NUMERATORS]
    assert fractional_delay("5/4", 3, "gf:257") == [n * pow(128, -1, 257) % 257 for n in NUMERATORS]


@pytest.mark.parametrize("order", [0, 1, 4, 9])
@pytest.mark.parametrize("delay", [Fraction(22, 7), Fraction(-1, 3), 1])
def test_delay_taps_have_the_moments_of_a_pure_delay(delay, order):
    taps = fractional_delay(delay, order)
    assert len(taps) == order + 1
    for power in range(order + 1):
        assert sum(tap * k**power for k, tap in enumerate(taps)) == delay**power


def test_delay_taps_delay_a_tone():
    n = np.arange(100)
    delayed = scipy.signal.lfilter(fractional_delay(3.3, 7), 1, np.sin(0.2 * n))
    assert delayed[7:] == pytest.approx(np.sin(0.2 * (n[7:] - 3.3)), abs=1e-8)


@pytest.mark.parametrize(
    ("delay", "order", "message"),
    [
        (np.nan, 3, "delay: it is not finite"),
        ("soon", 3, "delay: 'soon' is not a number"),
        (1, -1, "order must be at least 0"),
        (1, 2.5, "order must be an integer"),
        (1, limits.QUADRATIC_NODES + 1, "the order .* past the limit"),
    ],
)
def test_bad_delays(delay, order, message):
    with pytest.raises(InterpolationError, match=message):
        fractional_delay(delay, order)


@pytest.mark.parametrize("order", [1, 2, 3, 6])
@pytest.mark.parametrize("rates", [(44100, 48000), (7, 3), (math.pi, math.e), (0.3, 0.1)])
def test_each_sample_is_scipys_polynomial_through_its_window(rates, order):
    samples = np.random.default_rng(order).normal(size=31)
    result, step = resample(samples, *rates, order), rates[0] / rates[1]
    assert len(result) == math.floor(30 / step + 1e-9) + 1
    for j, value in enumerate(result):
        first = min(max(math.floor(j * step) - order // 2, 0), 30 - order)
        window = np.arange(first, first + order + 1)
        peer = scipy.interpolate.KroghInterpolator(window, samples[window])
        assert value == pytest.approx(peer(j * step), abs=1e-11)


def test_old_samples_come_back_unchanged_all_along_a_long_signal():
    samples = np.random.default_rng(0).normal(size=147 * 1000 + 1)
    assert (resample(samples, 44100, 48000)[::160] == samples[::147]).all()


def test_channels_are_resampled_alike():
    samples = np.random.default_rng(0).normal(size=(20, 2, 3)) * (1 + 2j)
    result = resample(samples, 2, 5)
    assert result.shape == (48, 2, 3)
    assert result[:, 1, 2] == pytest.approx(resample(samples[:, 1, 2].real, 2, 5) * (1 + 2j))


def test_integer_samples_do_not_wrap():
    samples = np.array([-32768, 32767, 32767, -32768], np.int16)
    assert resample(samples, 1, 2)[3] == pytest.approx(32767 + 65535 / 8)


def test_fractions_and_mpmath_numbers_keep_their_precision():
    cubes = [Fraction(n) ** 3 for n in range(7)]
    assert resample(cubes, 2, 3) == [Fraction(2 * j, 3) ** 3 for j in range(10)]
    with mpmath.workdps(40):
        result = resample([mpmath.mpf(n) ** 3 for n in range(7)], 2, 3)
        assert abs(result[1] - mpmath.mpf(8) / 27) < 1e-40


def test_a_designed_lowpass_keeps_aliases_out():
    tone = np.sin(2 * np.pi * 15000 * np.arange(4800) / 48000)
    taps = shortest_filter([0, 6000, 8000, 24000], [1, 0], [0.01, 1e-4], fs=48000).taps
    assert abs(resample(tone, 48000, 16000)).max() > 0.9
    assert abs(resample(np.convolve(tone, taps, "valid"), 48000, 16000)).max() <= 1e-4


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (([1, 2, 3], 1, 2), "samples has the length 3; order 3 needs 4"),
        ((5, 1, 2), "samples has the length 0"),
        (([1, 2, np.nan, 4], 1, 2), r"samples\[2\]: nan is not finite"),
        (([1, 2, 3, 4], 0, 2), "rate_in must be positive"),
        (([1, 2, 3, 4], 1, -2.0), "rate_out must be positive"),
        (([1, 2, 3, 4], 1, np.inf), "rate_out: inf is not finite"),
        (([1, 2, 3, 4], 1, 2, -1), "order must be at least 0"),
        (([1, 2, 3, 4], 1, 1e30), "samples to be made .* past the limit"),
    ],
)
def test_bad_resampling(arguments, message):
    with pytest.raises(InterpolationError, match=message):
        resample(*arguments)
