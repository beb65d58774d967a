"""Design seeded random filters, and judge each result by a check that shares no code with them.

    python benchmarks/filter_sweep.py [--count 400] [--seed 0] [--longest 600] [--verbose]

The exit status is 1 if a result claims too much, or falls short for no reason.
"""

import argparse
import collections
import faulthandler
import sys
import time
import warnings
from typing import NamedTuple

import numpy as np

from polyinterp import AccuracyWarning, signal

OPTIMAL = "optimal"
NEGLIGIBLE = "error under 1e-10"
INEXPRESSIBLE = "the optimum fails when rounded to floats"
ACCEPTED = (OPTIMAL, NEGLIGIBLE, INEXPRESSIBLE)

TYPES = ("bandpass", "hilbert", "differentiator")
_SECONDS_TO_A_HANG = 600
_DIGITS = (100, 200, 400)
_WIDE = np.longdouble  # where this is only a double, errors under 1e-11 cannot be judged
_PI = 4 * np.arctan(_WIDE(1))


def random_specification(seed, number, longest=600):
    """The arguments of `parks_mcclellan`. Six numbers in a row cover every type and parity."""
    rng = np.random.default_rng([seed, number])
    kind, is_odd_length = TYPES[number % 3], number % 2
    numtaps = int(_log_uniform(rng, 4, longest)) // 2 * 2 - is_odd_length
    edges = _random_edges(rng, int(rng.integers(2, 7)), numtaps)
    gains = np.where(np.arange(len(edges)) % 2 == rng.integers(2), 1.0, 0.0)
    if rng.random() < 0.3:
        gains = gains * rng.uniform(0.5, 2) + rng.uniform(0, 0.3, len(gains))
    if kind == "hilbert" and gains[0]:
        edges[0, 0] = max(edges[0, 0], _margin(rng, edges[0], numtaps))
    if (kind == "bandpass") != is_odd_length and gains[-1]:  # the type has a zero at Nyquist
        edges[-1, 1] = min(edges[-1, 1], 0.5 - _margin(rng, edges[-1], numtaps))
    weights = 10 ** (rng.uniform(-3, 3, len(edges)) * rng.choice([0, 0.3, 0.6, 1]))
    return {
        "numtaps": numtaps,
        "bands": edges.ravel().tolist(),
        "desired": gains.tolist(),
        "weight": weights.tolist(),
        "type": kind,
    }


def _random_edges(rng, count, numtaps):
    """Gaps are mostly of a width that so many taps can use. Some are far wider, and some none."""
    gaps = _log_uniform(rng, 0.7, 24) * _log_uniform(rng, 0.6, 1.6, count + 1) / numtaps
    gaps = np.where(rng.random(count + 1) < 0.07, rng.uniform(0.02, 0.2, count + 1), gaps)
    gaps *= rng.random(count + 1) < [0.25, *[0.98] * (count - 1), 0.25]
    gaps *= 0.4 / max(gaps.sum(), 0.4)
    widths = _log_uniform(rng, 0.03, 1, count)
    if count > 2 and rng.random() < 0.15:
        widths[rng.integers(1, count - 1)] = 0
    widths *= (0.5 - gaps.sum()) / widths.sum()
    edges = np.column_stack([gaps[:-1], widths]).cumsum().reshape(-1, 2)
    edges[-1, 1] = 0.5 - gaps[-1]
    return edges


def _margin(rng, band, numtaps):
    return min(_log_uniform(rng, 0.3, 12) / numtaps, (band[1] - band[0]) / 2)


def _log_uniform(rng, low, high, size=None):
    return np.exp(rng.uniform(np.log(low), np.log(high), size))


class Bounds(NamedTuple):
    error: float  # of these taps
    least: float  # no filter of their length and symmetry has a smaller error

    def is_optimal(self, within=0.005):
        return self.least >= (1 - within) * self.error


def bounds(spec, taps, real=_WIDE):
    """By de la Vallée Poussin: the optimum is at least the lowest of enough alternating peaks."""
    taps, count = np.array([float(tap) for tap in taps]), spec["numtaps"]
    is_symmetric = spec["type"] == "bandpass"
    mirrored = taps[::-1] if is_symmetric else -taps[::-1]
    if len(taps) != count or not np.isfinite(taps).all() or (taps != mirrored).any():
        return Bounds(np.inf, 0)
    edges = np.array(spec["bands"], real).reshape(-1, 2)
    bands = zip(edges, spec["desired"], spec["weight"])
    peaks = np.concatenate(
        [
            _peaks(_weighted_error(taps.astype(real), spec["type"], gain, weight), *ends, count)
            for ends, gain, weight in bands
        ]
    )
    needed = (count + is_symmetric) // 2 + 1
    return Bounds(float(abs(peaks).max()), float(_alternating_height(peaks, needed)))


def _weighted_error(taps, kind, gain, weight):
    def error(f):
        if kind != "differentiator":
            return weight * (gain - _amplitude(taps, kind, f))
        f = np.maximum(f, 1e-40)
        return weight * (gain * f - _amplitude(taps, kind, f)) / (f if gain >= 1e-4 else 1)

    return error


def _amplitude(taps, kind, f):
    """The response is twice that of the first half of the taps, whose delay is taken out."""
    angle, middle = 2 * f.dtype.type(_PI) * f, len(taps) // 2
    outer = np.polyval(taps[:middle], np.exp(1j * angle))
    outer = 2 * outer * np.exp(1j * angle * (1 if len(taps) % 2 else 0.5))
    return outer.real + taps[middle] * (len(taps) % 2) if kind == "bandpass" else outer.imag


def _peaks(error, low, high, count):
    """The error at its extrema, from samples that crowd to the edges and then by bisection."""
    shares = np.sin(np.linspace(0, np.pi / 2, int(20 * count * (high - low) ** 0.5) + 200)) ** 2
    f = low + (high - low) * shares
    e = error(f)
    signs, padded = np.sign(e), np.pad(e, 1, "edge")
    at = np.flatnonzero((signs * (e - padded[:-2]) >= 0) & (signs * (e - padded[2:]) >= 0))
    step = np.maximum(*(np.diff(np.pad(f, 1, "edge"))[at + k] for k in (0, 1)))
    f, heights, signs, columns = f[at], abs(e[at]), signs[at], np.arange(len(at))
    for _ in range(8):
        step = step / 2
        trials = np.clip([f - step, f, f + step], low, high)
        tried = np.array([signs * error(trials[0]), heights, signs * error(trials[2])])
        f, heights = trials[tried.argmax(axis=0), columns], tried.max(axis=0)
    return signs * heights


def _alternating_height(peaks, needed):
    def alternations(height):
        return 1 + np.count_nonzero(np.diff(np.sign(peaks[abs(peaks) >= height])))

    return max((h for h in abs(peaks) if h and alternations(h) >= needed), default=0)


def judge(spec, result):
    """One of ACCEPTED, or what is wrong."""
    found = bounds(spec, result.taps)
    if not abs(result.error - found.error) <= 0.005 * found.error + 1e-12:
        return "WRONG .error"
    if result.optimal:
        return OPTIMAL if found.is_optimal() else "WRONG .optimal"
    return NEGLIGIBLE if found.error < 1e-10 else _excuse(spec)


def _excuse(spec):
    for digits in _DIGITS:
        precise = design(spec, f"mp:{digits}")
        if precise.optimal:
            survives = bounds(spec, precise.taps).is_optimal()
            return "MISSED an optimum that floats can hold" if survives else INEXPRESSIBLE
    return "UNEXPLAINED: no optimum in mp"


def design(spec, field=None):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", AccuracyWarning)
        return signal.parks_mcclellan(**spec, field=field)


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--count", type=int, default=400)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--longest", type=int, default=600, help="the most taps")
    parser.add_argument("--verbose", action="store_true", help="show all that are not optimal")
    options = parser.parse_args()
    tally, seconds = collections.Counter(), []
    for number in range(options.count):
        faulthandler.dump_traceback_later(_SECONDS_TO_A_HANG, exit=True)
        spec = random_specification(options.seed, number, options.longest)
        start = time.process_time()
        result = design(spec)
        seconds.append(time.process_time() - start)
        tally[verdict := judge(spec, result)] += 1
        if verdict not in ACCEPTED or (options.verbose and verdict != OPTIMAL):
            print(f"{number}: {verdict}: error {result.error:.3g}: {spec}", flush=True)
    for verdict, count in tally.most_common():
        print(f"{count:5} {verdict}")
    print(f"seconds for a design: median {np.median(seconds):.3f}, longest {max(seconds):.1f}")
    return int(not set(tally) <= set(ACCEPTED))


if __name__ == "__main__":
    sys.exit(main())
