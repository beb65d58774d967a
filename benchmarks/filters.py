"""Filter design beside pm-remez, on the specifications that it solves."""

import multiprocessing
import warnings
from typing import Any

import numpy as np
import pm_remez

from benchmarks.harness import Family, Race
from polyinterp import signal

_SECONDS_TO_A_HANG = 2


def specification(shape: str, taps: int, gap: float) -> tuple[list[float], list[int], list[float]]:
    """Bands, gains and weights. The gap between two bands is in units of 1 / taps."""
    rng, half = np.random.default_rng(taps), gap / taps / 2
    if shape == "hilbert":
        return [half, 0.5 - half], [1], [1]
    count = {"lowpass": 2, "differentiator": 2, "bandpass": 3, "five bands": 5}[shape]
    cuts = (np.arange(1, count) + rng.uniform(-0.25, 0.25, count - 1)) / (2 * count)
    bands = [0, *np.add.outer(cuts, [-half, half]).ravel().tolist(), 0.5]
    return bands, [(count - 1 - k) % 2 for k in range(count)], rng.uniform(1, 10, count).tolist()


def pm_remez_design(kind: str, taps: int, bands: Any, gains: Any, weights: Any) -> Any:
    if kind == "differentiator":
        passed, stopped = weights
        gains, weights = [(0, bands[1]), 0], [lambda f: passed / f, stopped]
    symmetry = "even" if kind == "bandpass" else "odd"
    return pm_remez.remez(taps, bands, gains, weight=weights, symmetry=symmetry)


def peer_error(*request: Any) -> float | None:
    try:
        return pm_remez_design(*request).weighted_error
    except BaseException:  # a Rust panic is no Exception
        return None


def peer_solves(*request: Any) -> bool:
    """It is tried in a child process, because it can hang or crash."""
    with multiprocessing.Pool(1) as child:
        try:
            return child.apply_async(peer_error, request).get(_SECONDS_TO_A_HANG) is not None
        except multiprocessing.TimeoutError:
            return False


def design(shape: str, taps: int, gap: float) -> Race | None:
    bands, gains, weights = specification(shape, taps, gap)
    kind = shape if shape in ("hilbert", "differentiator") else "bandpass"
    if not peer_solves(kind, taps, bands, gains, weights):
        return None

    def ours() -> signal.Filter:
        with warnings.catch_warnings(action="ignore"):  # of peaks between the bands
            return signal.parks_mcclellan(taps, bands, gains, weights, type=kind)

    return Race(
        ours,
        lambda: pm_remez_design(kind, taps, bands, gains, weights),
        lambda own, peer: own.optimal and abs(own.error / peer.weighted_error - 1) < 0.01,
    )


FAMILIES = [
    Family(
        "filters of 200 taps and more",
        "pm-remez",
        2,
        design,
        {
            "shape": ["lowpass", "bandpass", "five bands", "hilbert", "differentiator"],
            "taps": [200, 301, 512, 1001],
            "gap": [3, 6],
        },
    ),
]
