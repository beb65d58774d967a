"""The forms that a request may take, and what is said of one that cannot be met."""

from fractions import Fraction

import numpy as np
import pytest

from polyinterp import InterpolationError, limits
from polyinterp.signal import parks_mcclellan

GOOD = {"numtaps": 21, "bands": [0, 0.2, 0.25, 0.5], "desired": [1, 0]}
NAN = float("nan")


@pytest.mark.parametrize(
    "change",
    [
        {"bands": np.array([[0, 0.2], [0.25, 0.5]])},
        {"bands": ["0", "1/5", Fraction(1, 4), "0.5"]},
        {"bands": [0, 4, 5, 10], "fs": 20},
        {"bands": iter(GOOD["bands"]), "desired": iter([1, 0])},
        {"desired": [1, 1, 0, 0]},
        {"desired": np.array([[1, 1], [0, 0]])},
        {"desired": lambda f: f < 0.22},
        {"desired": [lambda f: 1, lambda f: Fraction(0)]},
        {"weight": [3, (3, 3)]},
        {"weight": 3},
        {"bands": [0, 0.2, 0.25, np.nextafter(0.5, 1)]},
        {"numtaps": np.int16(21)},
    ],
)
def test_forms_of_one_request(change):
    expected = parks_mcclellan(**GOOD).taps
    assert parks_mcclellan(**GOOD | change).taps == pytest.approx(expected, abs=1e-9)


@pytest.mark.parametrize("field", ["float", "mp:20"])
@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"numtaps": 20, "desired": [0, 1]}, "no gain at Nyquist.*make the number odd"),
        ({"numtaps": 20, "desired": [0, 1], "bands": [0, 0.2, 0.3, 0.7 - 0.2]}, "at Nyquist"),
        ({"type": "hilbert"}, "no gain at 0; start the first band above 0"),
        ({"type": "hilbert", "desired": [0, 1]}, "no gain at Nyquist.*make the number even"),
        ({"type": "differentiator", "desired": [0, 1]}, "no gain at Nyquist"),
        ({"type": "hilbert", "numtaps": 1}, "needs at least 2 taps"),
        ({"type": "lowpass"}, "'lowpass'; choose bandpass, hilbert, differentiator"),
        ({"numtaps": 0}, "numtaps must be at least 1"),
        ({"numtaps": 21.5}, "numtaps must be an integer"),
        ({"bands": [0, 0.3, 0.25, 0.5]}, r"bands\[2\]: 0.25 overlaps the band before"),
        ({"bands": [0.2, 0.1, 0.25, 0.5]}, r"bands\[1\]: 0.1 falls; edges must ascend"),
        ({"bands": [0, 0.2, 0.25, 0.6]}, r"bands\[3\]: 0.6 is out of range.*0.5, or set fs"),
        ({"bands": [-0.1, 0.2, 0.25, 0.5]}, r"bands\[0\]: -0.1 is out of range"),
        ({"bands": [0, NAN, 0.25, 0.5]}, r"bands\[1\]: nan is not finite"),
        ({"bands": [0, 0.2, 0.25]}, "two edges for each band"),
        ({"bands": []}, "two edges for each band"),
        ({"bands": [0.2] * 4}, "two bands are one frequency"),
        ({"bands": np.linspace(0, 0.5, 2 * limits.BANDS + 2)}, "number of bands.*past the limit"),
        ({"bands": [0, 0, 0.25, 0.5], "desired": [(1, 2), 0]}, "cannot have a slope"),
        ({"desired": [1, 0, 1]}, "desired needs an entry for each band: 2, not 3"),
        ({"desired": {1, 0}}, "desired is a set"),
        ({"desired": [1, NAN]}, r"desired\[1\]: nan is not finite"),
        ({"desired": [1j, 0]}, r"desired\[0\]: 1j is complex"),
        ({"desired": [1e101, 0]}, r"desired\[0\].*below 1e\+100"),
        ({"desired": [(1, 2, 3), 0]}, r"desired\[0\]: give a number, a pair"),
        ({"desired": [lambda f: NAN, 0]}, r"desired\[0\]: nan"),
        ({"desired": [lambda f: None, 0]}, r"desired\[0\]: None is not a number"),
        ({"weight": [1, 0]}, r"weight\[1\].*must be positive"),
        ({"weight": [(1, -1), 1]}, r"weight\[0\].*must be positive"),
        ({"weight": [1, lambda f: 0.4 - f]}, r"weight\[1\].*must be positive"),
        ({"weight": [1, np.inf]}, r"weight\[1\]: inf is not finite"),
        ({"fs": 0}, "fs must be positive"),
        ({"fs": NAN}, "fs: nan is not finite"),
        ({"field": "rational"}, "designed in float or mp, not in rational"),
    ],
)
def test_a_request_that_cannot_be_met_says_why(change, message, field):
    with pytest.raises(InterpolationError, match=message):
        parks_mcclellan(**GOOD | {"field": field} | change)


def test_mp_needs_a_function_that_takes_its_numbers():
    with pytest.raises(InterpolationError, match="must take mpmath numbers"):
        parks_mcclellan(**GOOD | {"desired": [np.exp, 0]}, field="mp:20")
