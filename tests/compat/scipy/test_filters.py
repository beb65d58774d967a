import numpy as np
import pytest
import scipy.signal
from numpy.testing import assert_allclose

from polyinterp.compat.scipy import remez

LOW_PASS = [0, 0.2, 0.3, 0.5], [1, 0]


@pytest.mark.parametrize(
    ("given", "options"),
    [
        ((21, *LOW_PASS), {}),
        ((24, *LOW_PASS), {"weight": [1, 10], "maxiter": 40}),
        ((31, np.array([0, 800, 1200, 2400, 2800, 4000]), (0, 1, 0)), {"fs": 8000}),
        ((11, [0.1, 0.4], [1]), {"type": "hilbert"}),
        ((12, [0.1, 0.5], [1]), {"type": "hilbert"}),
        ((12, [0, 0.45], [1]), {"type": "differentiator"}),
        ((13, [0, 40], [2]), {"type": "differentiator", "fs": 100}),
    ],
)
def test_agrees_with_scipy_on_a_fine_grid(given, options):
    theirs = scipy.signal.remez(*given, **options, grid_density=512)
    assert_allclose(remez(*given, **options, grid_density=512), theirs, atol=1e-5, strict=True)


@pytest.mark.parametrize(
    ("given", "options", "error"),
    [
        ((21.0, *LOW_PASS), {}, TypeError),
        ((1, *LOW_PASS), {}, ValueError),
        ((21, *LOW_PASS), {"maxiter": 2.5}, TypeError),
        ((21, *LOW_PASS), {"fs": np.array([1, 2])}, ValueError),
        ((21, *LOW_PASS), {"type": "lowpass"}, ValueError),
        ((21, *LOW_PASS), {"weight": [1]}, ValueError),
        ((21, [0, 0.2, 0.3, 0.6], [1, 0]), {}, ValueError),
    ],
)
def test_errors_are_scipys(given, options, error):
    for design in scipy.signal.remez, remez:
        with pytest.raises(error):
            design(*given, **options)
