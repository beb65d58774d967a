"""Arrays that arrive over a network may start at any byte, and be read-only."""

import pickle

import dask.array as da
import numpy as np
import pytest
from dask.distributed import Client, LocalCluster

import polyinterp as pi
from polyinterp.compat import scipy as compat
from tests.frozen_pickles.cases import CASES, observe

X = pi.chebyshev_points(120)
Y, T = np.sin(X), np.linspace(-0.9, 0.9, 2500)
WORDS = np.arange(1, 201, dtype=np.uint64)
BANDS, GAINS = np.array([0, 0.1, 0.2, 0.5]), np.array([1.0, 0.0])


def shifted(content, kind=bytearray):
    """The same bytes, one byte past an aligned address."""
    return memoryview(kind(b"\0" + bytes(content)))[1:]


def unaligned(array):
    moved = np.frombuffer(shifted(array.tobytes()), array.dtype).reshape(array.shape)
    assert not moved.flags.aligned
    return moved


def sent(value, move=shifted):
    buffers = []
    content = pickle.dumps(value, 5, buffer_callback=buffers.append)
    return pickle.loads(content, buffers=[move(buffer.raw()) for buffer in buffers])


def grid(given):
    axis = given(np.linspace(-1, 1, 9))
    return pi.interpolate_grid([axis, axis], given(np.add.outer(axis, axis**2)), 4)


def in_words(field):
    return lambda given: pi.interpolate(given(WORDS), given(WORDS * WORDS), field), WORDS + 300


# How to make each from arrays that have passed through `given`, and points to call it on.
CURVES = {
    "polynomial": (lambda given: pi.interpolate(given(X), given(Y)), T),
    "complex": (lambda given: pi.interpolate(given(X), given(Y * 1j)), T),
    "derivative": (lambda given: pi.interpolate(given(X), given(Y)).derivative(), T),
    "windows": (lambda given: pi.interpolate_local(given(X), given(Y), 4), T),
    "antiderivative": (lambda given: pi.interpolate_local(given(X), Y, 4).antiderivative(), T),
    "slopes": (lambda given: pi.interpolate_local(X, Y, 2, slopes=given(np.cos(X))), T),
    "blended": (lambda given: pi.floater_hormann(given(X), given(Y)), T),
    "quotient": (lambda given: pi.interpolate_rational(given(X), given(Y)), T),
    "powers": (lambda given: pi.Polynomial(given(Y)), T),
    "grid": (grid, T.reshape(-1, 2)),
    "prime": in_words("gf:2^61-1"),
    "long prime": in_words("gf:2^127-1"),
    "binary": in_words("gf:2^16"),
    "barycentric": (lambda given: compat.BarycentricInterpolator(given(X), given(Y)), T),
    "weights": (
        lambda given: compat.BarycentricInterpolator(X, Y, wi=given(pi.Nodes(X).weights)),
        T,
    ),
    "krogh": (lambda given: compat.KroghInterpolator(given(X[::20]), given(Y[::20])), T),
}


@pytest.mark.parametrize("name", CURVES)
def test_arguments_and_pickles_need_no_alignment(name):
    make, t = CURVES[name]
    p = make(np.copy)
    for other in make(unaligned), sent(p), sent(p, bytes):
        for points in t, t[:3]:
            np.testing.assert_array_equal(other(unaligned(points)), p(points))
        np.testing.assert_array_equal(other(t[1].tolist()), p(t[1].tolist()))


@pytest.mark.parametrize("name", CASES)
def test_every_kind_of_object_opens_from_unaligned_read_only_buffers(name):
    original = CASES[name]()
    moved = sent(original, lambda content: shifted(content, bytes))
    assert observe(moved) == observe(pickle.loads(pickle.dumps(original)))


def test_a_filter_is_designed_from_unaligned_arrays():
    design = pi.signal.parks_mcclellan(21, unaligned(BANDS), unaligned(GAINS))
    assert list(sent(design).taps) == list(pi.signal.parks_mcclellan(21, BANDS, GAINS).taps)


def test_a_cluster_gives_the_values():
    p, t = pi.interpolate(X, Y), da.linspace(-1, 1, 1000, chunks=250)
    private = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    cluster = LocalCluster(n_workers=1, host="127.0.0.1", scheduler_kwargs=private)
    with cluster, Client(cluster, set_as_default=False) as client:
        values = client.compute(p(t)).result(timeout=120)
    np.testing.assert_allclose(values, np.sin(t.compute()), atol=1e-14)
