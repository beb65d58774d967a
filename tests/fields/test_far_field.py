import math

import numpy as np
import pytest

from polyinterp import chebyshev_points, interpolate
from polyinterp.fields import kernels
from polyinterp.fields.kernels import far_field

GENERATOR = np.random.default_rng(1)
NODES = {
    "chebyshev": chebyshev_points(300),
    "random": GENERATOR.normal(size=300),
    "far from zero": 1e9 + GENERATOR.uniform(size=300),
    "graded": 2.0 ** -np.arange(300),
    "neighbours": np.r_[1 + np.arange(40) * 2.0**-52, np.linspace(-3, 0, 99)],
}


@pytest.mark.parametrize("name", NODES)
def test_the_sums_are_right_to_a_few_roundings_of_their_size(compiled_path, name):
    x, generator = NODES[name], np.random.default_rng(2)
    w, y = generator.normal(size=len(x)), generator.normal(size=(len(x), 2))
    between = (np.sort(x)[1:] + np.sort(x)[:-1]) / 2
    t = np.setdiff1d(np.r_[between, x.mean() + np.ptp(x) * np.linspace(-9, 9, 99), 0.5, 0], x)
    of_y, of_one, size = far_field.FarField(x, w, y).sums(t)
    a = w / (t[:, None] - x)
    for found, terms in [(of_y[:, 0], a * y[:, 0]), (of_y[:, 1], a * y[:, 1]), (of_one, a)]:
        assert (abs(found - [*map(math.fsum, terms)]) <= 2.0**-50 * abs(terms).sum(axis=1)).all()
    assert size == pytest.approx(abs(a).sum(axis=1), rel=0.02)


@pytest.mark.parametrize("scale", [1, 1e-200, 1e250])
def test_values_keep_the_promise_and_are_stored_ones_at_nodes(compiled_path, scale):
    x, t = chebyshev_points(2000), np.linspace(-1, 1, 3001)
    p = interpolate(x * scale, np.exp(x))
    values = p(np.append(t, x) * scale)
    assert "far_field" in vars(p._evaluator.scaled_samples)
    assert abs(values[:3001] - np.exp(t)).max() <= 5 * np.spacing(np.e)
    assert (values[3001:] == np.exp(x)).all()


@pytest.mark.skipif(not kernels.compiled, reason="far fields run on the kernels")
def test_every_path_gives_the_same_bits():
    x, t, before = NODES["random"], np.linspace(-4, 4, 999), kernels.kernels()
    results = set()
    for path in kernels.compiled.paths():
        kernels.compiled.select(path)
        results.add(np.column_stack(far_field.FarField(x, x, x[:, None]).sums(t)).tobytes())
    kernels.compiled.select(before)
    assert len(results) == 1
