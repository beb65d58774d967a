"""Questions to curves through samples of known functions, to count the misses and false alarms of
AccuracyWarning. `verdict` says what each answer deserves. The labels are computed from the error of
the answer itself, so a case changes its label if the answer gets better.

    python -m tests.warning_corpus [size] [--list] [--by curve|field|question] [--family NAME]
"""

import argparse
import math
import warnings
from collections import Counter, defaultdict
from collections.abc import Callable
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import partial

import mpmath
import numpy as np

import polyinterp as pi
from tests.own_fields import DecimalField

WARN, QUIET, GREY = "must warn", "must be quiet", "grey"
MISS, FALSE_ALARM, UNANSWERED = "miss", "false alarm", "unanswered"
EPSILON = 2.0**-52


@dataclass(frozen=True)
class Errors:
    """All in the unit of the answer."""

    answer: float  # its distance from the truth
    nearby: float  # the curve's error round about, so that a lucky answer need not be quiet
    data: float  # the rounding or noise of the rows
    carried: float  # what the curve makes of random errors of that size
    chords: float  # the error of straight lines between the rows: what the table cannot show
    size: float  # the spread of y, the steepest slope, or the spread times the length


def verdict(e):
    """An answer must warn if it is far off, and the curve is to blame rather than the table.

    It must be quiet if the curve is near the truth all round, and besides is about as good as the
    data, or good to ten digits, or merely of too low a degree: then it does not magnify the errors
    of the data, and is about as good as straight lines.
    """
    if e.answer > max(0.05 * e.size, 10 * e.data, 3 * e.chords):
        return WARN
    as_good_as_the_data = e.nearby <= max(10 * e.data, 1e-10 * e.size)
    well_conditioned = e.carried <= max(10 * e.data, 1e-10 * e.size)
    of_low_degree = well_conditioned and e.nearby <= 2 * e.chords
    return QUIET if e.nearby <= 0.02 * e.size and (as_good_as_the_data or of_low_degree) else GREY


# The functions that are sampled, each on [0, 1].


@dataclass(frozen=True)
class Function:
    value: Callable
    slope: Callable
    area: Callable  # an antiderivative

    def __add__(self, other):
        return Function(
            lambda u: self.value(u) + other.value(u),
            lambda u: self.slope(u) + other.slope(u),
            lambda u: self.area(u) + other.area(u),
        )

    def stretched(self, span):
        return Function(
            lambda x: self.value(x / span),
            lambda x: self.slope(x / span) / span,
            lambda x: self.area(x / span) * span,
        )


def sine(rate, phase, height=1):
    return Function(
        lambda u: height * np.sin(rate * u + phase),
        lambda u: height * rate * np.cos(rate * u + phase),
        lambda u: -height * np.cos(rate * u + phase) / rate,
    )


def exponential(rate):
    return Function(
        lambda u: np.exp(rate * u),
        lambda u: rate * np.exp(rate * u),
        lambda u: np.exp(rate * u) / rate,
    )


def logarithm(shift):
    return Function(
        lambda u: np.log(u + shift),
        lambda u: 1 / (u + shift),
        lambda u: (u + shift) * np.log(u + shift) - u,
    )


def polynomial(terms):
    p = np.polynomial.Polynomial(terms)
    return Function(p, p.deriv(), p.integ())


def runge(sharpness):
    return Function(
        lambda u: 1 / (1 + (sharpness * (u - 0.5)) ** 2),
        lambda u: -2 * sharpness**2 * (u - 0.5) / (1 + (sharpness * (u - 0.5)) ** 2) ** 2,
        lambda u: np.arctan(sharpness * (u - 0.5)) / sharpness,
    )


def step(height, at, width):
    return Function(
        lambda u: height * (1 + np.tanh((u - at) / width)) / 2,
        lambda u: height * (1 - np.tanh((u - at) / width) ** 2) / (2 * width),
        lambda u: height * width * np.logaddexp(0, 2 * (u - at) / width) / 2,
    )


def smooth(rng):
    sign = rng.choice([-1, 1])
    return pick(
        rng,
        [
            sine(rng.uniform(1.5, 8), rng.uniform(0, 6)),
            exponential(sign * rng.uniform(1, 3)),
            logarithm(rng.uniform(0.3, 1)),
            sine(rng.uniform(2, 6), rng.uniform(0, 6)) + polynomial([100, sign]),
        ],
    )


def pick(rng, options):
    return options[rng.integers(len(options))]


# The rows, which run from 0 to 1.


def from_gaps(gaps):
    ends = np.r_[0, np.cumsum(gaps)]
    return ends / ends[-1]


def holed(rng, n):
    gaps = np.ones(n - 1)
    gaps[rng.integers(n - 1, size=2)] = 10 ** rng.uniform(0.4, 2.2, 2)
    return from_gaps(gaps)


ROWS = {
    "even": lambda rng, n: np.linspace(0, 1, n),
    "jittered": lambda rng, n: from_gaps(rng.uniform(0.6, 1.4, n - 1)),
    "random": lambda rng, n: from_gaps(rng.exponential(size=n - 1) + 1e-3),
    "geometric": lambda rng, n: from_gaps(np.geomspace(1, 10 ** rng.uniform(1, 3), n - 1)),
    "holed": holed,
    "Chebyshev": lambda rng, n: (1 - np.cos(np.linspace(0, np.pi, n))) / 2,
}


# The tables.


@dataclass(frozen=True)
class Table:
    f: Function
    x: np.ndarray
    y: np.ndarray
    slopes: np.ndarray
    error: float  # of y
    slope_error: float
    note: str


def sampled(rng, f, u, decimals=None, noise=0, span=None):
    span = span or pick(rng, [1, 1, 0.01, 7, 360, 5000])
    y, slopes = f.value(u) + noise * rng.uniform(-1, 1, len(u)), f.slope(u)
    error = 2 * EPSILON * (max(abs(y)) + max(abs(slopes)))
    if decimals is not None:
        y, slopes, error = y.round(decimals), slopes.round(decimals), 10.0**-decimals / 2
    note = f"{len(u)} rows, " + ("unrounded" if decimals is None else f"{decimals} decimals")
    return Table(f.stretched(span), u * span, y, slopes / span, error + noise, error / span, note)


def smooth_table(rows, rounded, rng):
    n = pick(rng, [5, 6, 7, 9, 12, 16, 20, 25, 30, 40, 60, 80])
    decimals = int(rng.integers(2, 9)) if rounded else None
    return sampled(rng, smooth(rng), ROWS[rows](rng, n), decimals)


def polynomial_table(unevenness, rng):
    degree = pick(rng, [1, 2, 2, 2, 3, 3, 4])
    terms = rng.integers(1, 6, degree + 1) * rng.choice([-1, 1], degree + 1)
    gaps = unevenness ** rng.random(degree + pick(rng, [0, 0, 0, 1, 2, 4]))
    return sampled(rng, polynomial(terms), from_gaps(gaps))


def spike_table(rng):
    """A level reading, but for one high row that has a close neighbour on each side."""
    n = int(rng.integers(9, 25))
    u = ROWS[pick(rng, ["even", "jittered"])](rng, n)
    k = rng.integers(2, n - 3)
    before, after = (u[k + 1] - u[k]) * 10 ** rng.uniform(-1.8, -0.9, 2)
    height, top = rng.uniform(5, 40), u[k] + before
    spike = step(height, top - before / 2, before / 8) + step(-height, top + after / 2, after / 8)
    f = polynomial([rng.uniform(20, 500)]) + sine(rng.uniform(3, 9), 0) + spike
    return sampled(rng, f, np.sort(np.r_[u, top, top + after]), 1, pick(rng, [0, 0.5]))


def thrust_table(rng):
    """A rocket motor, as if traced from a chart, well enough for trapezoids to give its impulse."""
    while True:
        rise, cut = rng.uniform(0.01, 0.08), rng.uniform(0.01, 0.06)
        plateau = rng.uniform(25, 85)
        sag = plateau * rng.uniform(-0.2, 0.4)
        f = (
            step(100, rise / 2, rise / 6)
            + step(plateau - 100, 1.8 * rise, rise / 3)
            + step(-sag, 0.55, 0.2)
            + step(sag - plateau, 1 - cut / 2, cut / 6)
        )
        counts = rng.integers([4, 2, 2], [14, 10, 7])
        ends = [0, 2.6 * rise, 1 - cut, 1]
        parts = [
            a + (b - a) * from_gaps(rng.uniform(0.3, 1.7, count))[1:]
            for a, b, count in zip(ends, ends[1:], counts)
        ]
        table = sampled(rng, f, np.concatenate([[0], *parts]), 2, rng.uniform(0.2, 2), 2.5)
        impulse = f.area(1) - f.area(0)
        if abs(area_of_chords(table, 0, 2.5) / (2.5 * impulse) - 1) < 0.015:
            return table


def runge_table(rng):
    rows = pick(rng, ["even", "even", "jittered", "Chebyshev"])
    u = ROWS[rows](rng, pick(rng, [7, 9, 11, 13, 15, 21, 31, 41]))
    return sampled(rng, runge(pick(rng, [6, 10, 10, 16])), u, pick(rng, [None, None, 4]))


def table_for_mp(digits, rng):
    """Floats, or mpmath numbers of that many digits, on enough rows for their rounding to tell."""
    n, rate = pick(rng, [8, 15, 30, 50, 70, 90, 130]), pick(rng, [-2, 1, 2])
    u = pick(rng, [np.linspace(0, 1, n), 1 / np.arange(n // 2, 0, -1), ROWS["Chebyshev"](rng, n)])
    table = sampled(rng, exponential(rate), u, span=1)
    if digits is None:
        return table
    with mpmath.workdps(digits):
        y = np.array([mpmath.exp(rate * mpmath.mpf(x)) for x in u])
    return replace(table, y=y, error=10.0**-digits, note=f"{len(u)} rows, {digits} digits")


def area_of_chords(table, a, b):
    x = np.r_[a, table.x[(a < table.x) & (table.x < b)], b]
    y = np.interp(x, table.x, table.y.astype(float))
    return np.diff(x) @ (y[1:] + y[:-1]) / 2


# The curves.

FIELDS = {"float": "float", "mp": "mp:30", "Decimal": DecimalField()}


def numbers(values, field):
    """For a user's field, floats become the decimals that they print as."""
    if field != "Decimal":
        return values
    return np.frompyfunc(lambda value: Decimal(repr(float(value))), 1, 1)(values)


class GridLine:
    """A grid seen as a curve. A second axis tilts the data, and is read where the tilt is 0."""

    def __init__(self, grid, place, field):
        self.grid, self.place, self.field = grid, place, field

    def point(self, t, other):
        coordinates = [t] if self.place is None else [t, np.full_like(t, other)]
        return np.stack(coordinates[::-1] if self.place else coordinates, axis=-1)

    def __call__(self, t):
        return self.grid(self.point(t, numbers(0.5, self.field)))

    def derivative(self):
        return GridLine(self.grid.derivative(self.point(1, 0).tolist()), self.place, self.field)

    def integral(self, a, b):
        return self.grid.integral(self.point(a, 0), self.point(b, 1))


def build(kind, window, field, x, y, slopes):
    if kind == "two-axis grid":
        y = y[:, None] + np.array([-1, 1])
    x, y, slopes = (numbers(values, field) for values in (x, y, slopes))
    chosen = FIELDS[field]
    match kind:
        case "interpolate":
            return pi.interpolate(x, y, chosen)
        case "windows":
            return pi.interpolate_local(x, y, window, chosen)
        case "sloped windows":
            return pi.interpolate_local(x, y, window, chosen, slopes=slopes)
        case "floater_hormann":
            return pi.floater_hormann(x, y, min(window - 1, 6), chosen)
        case "hermite":
            return pi.hermite(x, np.c_[y, slopes], chosen)
        case "grid":
            return GridLine(pi.interpolate_grid([x], y, window, chosen), None, field)
        case "whole grid":
            return GridLine(pi.interpolate_grid([x], y, None, chosen), None, field)
        case "two-axis grid" if len(x) % 2:
            return GridLine(pi.interpolate_grid([x, [0, 1]], y, (window, None), chosen), 0, field)
        case "two-axis grid":
            return GridLine(pi.interpolate_grid([[0, 1], x], y.T, (None, window), chosen), 1, field)


# The cases.

WITHOUT_SLOPES = ["interpolate"] * 3 + ["windows"] * 5 + ["floater_hormann"] * 2
WITHOUT_SLOPES += ["grid", "whole grid", "two-axis grid"]
QUESTIONS = ["value", "value", "derivative", "integral"]


@dataclass(frozen=True)
class Family:
    table: Callable
    curves: tuple = (*WITHOUT_SLOPES, "sloped windows", "sloped windows", "hermite")
    fields: tuple = ("float",) * 6 + ("mp", "Decimal")
    questions: tuple = tuple(QUESTIONS)


IN_MP = {"curves": ("interpolate",) * 3 + ("whole grid", "windows"), "fields": ("mp",)}
FAMILIES = {
    **{f"unrounded, {rows}": Family(partial(smooth_table, rows, False)) for rows in ROWS},
    **{f"rounded, {rows}": Family(partial(smooth_table, rows, True)) for rows in ROWS},
    "polynomial, few rows": Family(partial(polynomial_table, 3)),
    "polynomial, uneven": Family(partial(polynomial_table, 1000)),
    "spike": Family(spike_table, WITHOUT_SLOPES),
    "thrust": Family(thrust_table, WITHOUT_SLOPES, questions=QUESTIONS[1:3]),
    "thrust, impulse": Family(thrust_table, WITHOUT_SLOPES, questions=("impulse",)),
    "Runge": Family(runge_table),
    "floats in mp": Family(partial(table_for_mp, None), **IN_MP),
    "mpf in mp": Family(partial(table_for_mp, 20), **IN_MP),
}
# Counted apart, so that the other families compare with releases that lack these integrals.
LATER_INTEGRALS = "grid, Decimal integrals"


@dataclass(frozen=True)
class Case:
    number: int
    family: str
    table: Table
    curve: str
    window: int
    field: str
    question: str
    at: tuple  # a point, or the ends of an integral

    def __str__(self):
        window = "" if self.curve in ("interpolate", "hermite", "whole grid") else f" {self.window}"
        return (
            f"case({self.number}) {self.family}; {self.table.note}; {self.curve}{window} in "
            f"{self.field}; {self.question} at {', '.join(f'{t:.5g}' for t in self.at)}"
        )

    def build(self):
        table = self.table
        return build(self.curve, self.window, self.field, table.x, table.y, table.slopes)

    def ask(self, curve):
        at = [numbers(t, self.field) for t in self.at]
        if len(at) == 2:
            return curve.integral(*at)
        return (curve.derivative() if self.question == "derivative" else curve)(*at)

    @property
    def truth(self):
        f = self.table.f
        if len(self.at) == 2:
            return f.area(self.at[1]) - f.area(self.at[0])
        return (f.slope if self.question == "derivative" else f.value)(*self.at)


def case(number):
    """The same for a given number, whatever the size of the corpus."""
    rng = np.random.default_rng([2718, number])
    name = list(FAMILIES)[number % len(FAMILIES)]
    family = FAMILIES[name]
    table = family.table(rng)
    x = table.x
    curve, field = pick(rng, family.curves), pick(rng, family.fields)
    question, window = pick(rng, family.questions), min(int(rng.integers(2, 11)), len(x))
    if curve == "hermite" and len(x) > 30:
        curve = "sloped windows"
    if question in ("integral", "impulse"):
        ends = np.sort(rng.uniform(x[0], x[-1], 2))
        at = tuple(ends) if question == "integral" and rng.random() < 0.6 else (x[0], x[-1])
        if curve == "floater_hormann":
            field = "float"  # a user's field refuses it, and mp is slow
        if "grid" in curve or (field == "Decimal" and "windows" in curve):
            name = LATER_INTEGRALS
    else:
        at = (point(rng, x, question, curve),)
    return Case(number, name, table, curve, window, field, question, tuple(map(float, at)))


def point(rng, x, question, curve):
    """In any gap, an outer one, or one picked by length. A derivative is sometimes at a node."""
    if x[0] > 0 and curve == "interpolate" and rng.random() < 0.5:
        return 0  # the limit of a sequence
    gaps = np.diff(x)
    by_length = rng.choice(len(gaps), p=gaps / gaps.sum())
    k = pick(rng, [rng.integers(len(gaps)), pick(rng, [0, len(gaps) - 1]), by_length, by_length])
    at_node = question == "derivative" and rng.random() < 0.3
    return x[k + rng.integers(2)] if at_node else x[k] + gaps[k] * rng.uniform(0.1, 0.9)


# Judging.


def probes(x, at):
    """Points across the gaps that the question touches, and the width of the gap of each."""
    if at[0] < x[0]:
        return np.array(at), x[1:2] - x[:1]
    touched = (x[1:] >= at[0]) & (x[:-1] <= at[-1])
    starts, gaps = x[:-1][touched], np.diff(x)[touched]
    shares = [0.25, 0.7] if len(at) == 2 else [0.03, 0.25, 0.5, 0.75, 0.97]
    return (starts[:, None] + gaps[:, None] * shares).ravel(), gaps.repeat(len(shares))


def errors(case, curve, answer):
    table, f = case.table, case.table.f
    x, y = table.x, table.y.astype(float)
    t, gaps = probes(x, case.at)
    signs = np.random.default_rng(case.number).choice([-1.0, 1.0], (2, len(x)))
    noise = build(
        case.curve.replace("two-axis ", ""),
        case.window,
        "float",
        x,
        signs[0] * table.error,
        signs[1] * table.slope_error,
    )
    data, size = table.error, np.ptp(np.r_[y, f.value(t)])
    truths, chords = f.value(t), np.interp(t, x, y)
    if case.question == "derivative":
        curve, noise, truths = curve.derivative(), noise.derivative(), f.slope(t)
        chords = (np.diff(y) / np.diff(x))[np.searchsorted(x[1:], t)]
        data, size = 2 * data / min(gaps), max(abs(f.slope(np.r_[x, t])))
    off = abs(np.array(curve(numbers(t, case.field)), float) - truths)
    error, carried = abs(float(answer) - case.truth), abs(noise(t))
    error = math.inf if math.isnan(error) else error
    if len(case.at) == 1:
        return Errors(error, max(*off, error), data, max(carried), max(abs(chords - truths)), size)

    length = case.at[1] - case.at[0]
    off, carried, chords = (
        length * np.average(part, weights=gaps) for part in (off, carried, abs(chords - truths))
    )
    if case.question == "impulse":  # judged against the total, in which the noise has averaged out
        chords = abs(area_of_chords(table, *case.at) - case.truth)
        return Errors(error, max(off / 2, error), 0.002 * case.truth, carried, chords, case.truth)
    return Errors(error, max(off, error), data * length, carried, chords, size * length)


@dataclass(frozen=True)
class Outcome:
    case: Case
    label: str
    message: str  # of the warning or the error, if there was one
    errors: Errors | None = None

    @property
    def fault(self):
        if self.label == UNANSWERED:
            return UNANSWERED
        return {(WARN, False): MISS, (QUIET, True): FALSE_ALARM}.get(
            (self.label, bool(self.message))
        )

    def __str__(self):
        sizes = vars(self.errors).items() if self.errors else ()
        shown = ", ".join(f"{name} {size:.2g}" for name, size in sizes)
        return f"{self.fault or self.label}: {self.case}\n    {shown} {self.message[:90]}"


def judge(case):
    """A warning counts whether it comes with the answer or when the curve is made."""
    with warnings.catch_warnings(record=True, action="always") as caught:
        try:
            curve = case.build()
            answer = case.ask(curve)
        except Exception as error:
            return Outcome(case, UNANSWERED, repr(error))
        alarms = [str(w.message) for w in caught if issubclass(w.category, pi.AccuracyWarning)]
        found = errors(case, curve, answer)
    return Outcome(case, verdict(found), alarms[0] if alarms else "", found)


def tally(outcomes, by="family"):
    counts = defaultdict(Counter)
    for outcome in outcomes:
        counts[getattr(outcome.case, by)].update({outcome.label, outcome.fault} - {None})
    return counts


def main():
    parser = argparse.ArgumentParser(description="Count misses and false alarms.")
    parser.add_argument("size", nargs="?", type=int, default=3000)
    parser.add_argument("--list", action="store_true", help="list the cases that are at fault")
    parser.add_argument("--by", choices=["family", "curve", "field", "question"], default="family")
    parser.add_argument("--family", default="", help="only the families whose names hold this")
    options = parser.parse_args()
    outcomes = [judge(c) for c in map(case, range(options.size)) if options.family in c.family]
    if options.list:
        print(*(outcome for outcome in outcomes if outcome.fault), "", sep="\n")
    counts = dict(sorted(tally(outcomes, options.by).items()))
    counts["all"] = sum(counts.values(), Counter())
    columns = [WARN, MISS, QUIET, FALSE_ALARM, GREY, UNANSWERED]
    print(f"{options.by:24}", *columns, sep="  ")
    for name, count in counts.items():
        print(f"{name:24}", *(f"{count[column]:{len(column)}}" for column in columns), sep="  ")


if __name__ == "__main__":
    main()
