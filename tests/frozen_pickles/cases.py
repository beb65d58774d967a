"""Objects whose pickles every later release must open, and what users can see of each.

`python cases.py FILE` freezes them as the importable polyinterp writes them, and needs the root of
that checkout on PYTHONPATH. A release's file never changes, so `observe` may gain keys but must
keep the meaning of those that it has.
"""

import base64
import datetime
import inspect
import json
import math
import pickle
import sys
import warnings
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import mpmath
import numpy as np

import polyinterp as pi
from polyinterp import (
    Nodes,
    Polynomial,
    floater_hormann,
    hermite,
    interpolate,
    interpolate_grid,
    interpolate_local,
    sharing,
    signal,
    testing,
    vandermonde,
)
from polyinterp.compat import scipy
from polyinterp.compat.scipy import BarycentricInterpolator, KroghInterpolator
from tests.own_fields import ROOT_TWO, DecimalField, Mod101, RootTwoField

MODULES = [pi, sharing, signal, testing, vandermonde, scipy]
X, Y = [3, 0, 1], [7, 2, 5]  # every table spans 0 to 3 from its origin, so one set of points serves
FLOATS, TEXT = [7.3, 2.1, 5.9], ["7.3", "1/3", "5e-1"]
COLUMNS = [[7.3, 1.5], [2.1, 4.5], [5.9, 2.25]]
SLOPES = [[7, 1, 4], [2], [5, 3]]
FAR = 10**18 + 1
FAR_X = [FAR + x for x in X]
START = datetime.datetime(2024, 3, 31, 12)
ZONED_START = START.replace(tzinfo=datetime.UTC).astimezone(
    datetime.timezone(datetime.timedelta(hours=2))
)
BANDS = [0, 0.15, 0.3, 0.5]
SECRET = b"attack at dawn!!"


def times(start, seconds=X):
    return [start + datetime.timedelta(seconds=s) for s in seconds]


def many_digits(numbers):
    with mpmath.workdps(40):
        return [mpmath.sqrt(number) for number in numbers]


def at_30_digits(function, *arguments):
    with mpmath.workdps(30):
        return function(*arguments)


def in_galois(order, numbers):
    import galois

    return galois.GF(order)(numbers)


def used(obj):
    observe(obj)
    return obj


def raised(function, *arguments, **options):
    with warnings.catch_warnings(action="error"):
        try:
            function(*arguments, **options)
        except (pi.InterpolationError, pi.AccuracyWarning) as error:
            return error
    raise AssertionError("the call succeeded")


def sharing_nodes():
    nodes = Nodes(X)
    p = nodes.interpolate(Y)
    return {"nodes": nodes, "p": p, "slope": p.derivative(), "wider": nodes.interpolate(FLOATS)}


def with_added_node():
    interpolator = BarycentricInterpolator(X[:2], FLOATS[:2])
    interpolator.add_xi(X[2:], FLOATS[2:])
    return interpolator


def untidy_recovery():
    shares = sharing.split(SECRET, 2, 4)
    return sharing.combine([*shares[:3], shares[0], shares[3][:-9]])


def public_names():
    found = (getattr(module, name) for module in MODULES for name in module.__all__)
    return list(filter(callable, found))


CASES = {
    "field float": lambda: pi.FloatField(),
    "field rational": lambda: pi.RationalField(),
    "field mp": lambda: pi.MpField(30),
    "field word prime": lambda: pi.PrimeField(65537),
    "field long prime": lambda: pi.PrimeField(2**127 - 1),
    "field binary": lambda: pi.BinaryField(0x11B),
    "field long binary": lambda: pi.BinaryField(2**128 + 0x87),
    "field galois binary": lambda: pi.GaloisField(type(in_galois(2**8, 0))),
    "field galois odd extension": lambda: pi.GF(3**2),
    "field own": lambda: Mod101(),
    "nodes rational": lambda: Nodes(X),
    "nodes float": lambda: Nodes(np.array(X, np.float32)),
    "nodes prime": lambda: Nodes(X, "gf:65537"),
    "nodes far": lambda: Nodes(FAR_X, "float"),
    "nodes times": lambda: Nodes(times(START)),
    "rational inferred": lambda: interpolate(X, Y),
    "rational explicit": lambda: interpolate(X, FLOATS, "rational"),
    "rational arrays": lambda: interpolate(np.array(X), np.array(Y, np.uint8)),
    "rational text": lambda: interpolate(["3", "0", "1.1"], TEXT),
    "rational Decimal": lambda: interpolate(X, [Decimal("7.3"), Fraction(1, 3), 10**30]),
    "rational one point": lambda: interpolate([3], [7]),
    "rational derivative": lambda: interpolate(X, Y).derivative(),
    "float inferred": lambda: interpolate(X, FLOATS),
    "float explicit": lambda: interpolate(X, TEXT, "float"),
    "float complex": lambda: interpolate([3, 0, 1 + 0.5j], [7.3, 2 - 1j, 5.9]),
    "float columns": lambda: interpolate(np.array(X, float), np.array(COLUMNS)),
    "float three axes": lambda: interpolate(X, np.array(COLUMNS)[:, None]),
    "float far": lambda: interpolate(FAR_X, FLOATS),
    "float second derivative": lambda: interpolate(X, FLOATS).derivative(2),
    "mp explicit": lambda: interpolate(X, TEXT, "mp:30"),
    "mp inferred mpf": lambda: at_30_digits(interpolate, many_digits([9, 0, 2]), many_digits(Y)),
    "mp mpc": lambda: interpolate(X, many_digits([7, -2, 5 + 1j]), "mp:30"),
    "mp complex nodes": lambda: interpolate([3, 0, 1 + 0.5j], Y, "mp:20"),
    "mp derivative": lambda: interpolate(X, many_digits(Y), "mp:30").derivative(),
    "float from mpf": lambda: interpolate(X, many_digits(Y), "float"),
    "word prime": lambda: interpolate(X, [-7, "1/2", 5], "gf:65537"),
    "long prime columns": lambda: interpolate(X, [[7, 1], [2, 4], [5, -2]], "gf:2^127-1"),
    "binary": lambda: interpolate(X, Y, "gf:2^8"),
    "long binary": lambda: interpolate(X, Y, pi.BinaryField(2**128 + 0x87)),
    "galois prime arrays": lambda: interpolate(in_galois(101, X), in_galois(101, Y)),
    "galois odd extension": lambda: interpolate(X, Y, "gf:3^2"),
    "own finite": lambda: interpolate(X, Y, Mod101()),
    "own unhashable": lambda: interpolate(X, [7, ROOT_TWO, 5], RootTwoField()),
    "own inexact": lambda: interpolate(X, Y, DecimalField()),
    "times naive": lambda: interpolate(times(START), FLOATS),
    "times zoned": lambda: interpolate(times(ZONED_START), Y),
    "times datetime64": lambda: interpolate(np.array(times(START), "M8[ms]"), Y, "mp:20"),
    "times durations": lambda: interpolate(times(datetime.timedelta()), FLOATS),
    "added point": lambda: used(interpolate(X[:2], FLOATS[:2])).add_point(1, 5.9),
    "added wider point": lambda: interpolate(X[:2], TEXT[:2]).add_point(1, 5.9),
    "added earlier time": lambda: interpolate(times(START, [3, 1]), [7.3, 5.9]).add_point(START, 2),
    "correct": lambda: pi.correct(range(5), [1, 3, 9, 7, 9], 1),
    "correct prime": lambda: pi.correct(range(5), [1, 3, 9, 7, 9], 1, "gf:65537"),
    "correct first time": lambda: pi.correct(times(START, range(5)), [8, 3, 5, 7, 9], 1),
    "approximate float": lambda: pi.approximate(lambda x: 1 + x * (2 + x * x), 0, 3),
    "approximate mp": lambda: pi.approximate(lambda x: 1 + x * (2 + x), 0, 3, "mp:20"),
    "local rational": lambda: interpolate_local([*X, 2], [*Y, 11], 2),
    "local float columns": lambda: interpolate_local(X, COLUMNS, 2),
    "local mp": lambda: interpolate_local(X, many_digits(Y), 2, "mp:30"),
    "local far": lambda: interpolate_local(FAR_X, FLOATS, 2),
    "local times": lambda: interpolate_local(times(ZONED_START), FLOATS, 2),
    "local derivative": lambda: interpolate_local([*X, 2], [*FLOATS, 11], 3).derivative(),
    "grid rational": lambda: interpolate_grid([X, X[:2]], [*Y, *TEXT]),
    "grid float windows": lambda: interpolate_grid([FAR_X, X[:2]], COLUMNS, (2, None)),
    "grid mp columns": lambda: interpolate_grid([X], [many_digits([y, -y]) for y in Y], 2, "mp:30"),
    "grid prime": lambda: interpolate_grid([[0, 1]] * 3, range(-4, 4), field="gf:bls12-381"),
    "grid times": lambda: interpolate_grid([times(ZONED_START), X[:2]], COLUMNS),
    "grid derivative": lambda: interpolate_grid([X, X[:2]], COLUMNS).derivative([1, 0]),
    "hermite uneven": lambda: hermite(X, SLOPES),
    "hermite float vectors": lambda: hermite([3, 0], [COLUMNS[:2], COLUMNS[2:]]),
    "hermite mp": lambda: hermite([3, 0], [many_digits([7, -2]), ["1/3"]], "mp:30"),
    "hermite prime": lambda: hermite(X, SLOPES, "gf:65537"),
    "hermite far": lambda: hermite(FAR_X, SLOPES, "float"),
    "hermite times": lambda: hermite(times(START), SLOPES),
    "hermite derivative": lambda: hermite(X, SLOPES).derivative(2),
    "floater_hormann rational": lambda: floater_hormann([*X, 2], [*Y, 11], 1),
    "floater_hormann float columns": lambda: floater_hormann(X, COLUMNS, 0),
    "floater_hormann mp": lambda: floater_hormann(X, many_digits(Y), 0, "mp:30"),
    "floater_hormann times": lambda: floater_hormann(times(START), FLOATS, 0),
    "floater_hormann derivative": lambda: floater_hormann([*X, 2], [*Y, 11], 1).derivative(),
    "local slopes": lambda: interpolate_local(X, FLOATS, 2, slopes=Y),
    "local wrap": lambda: interpolate_local(X, [350, 10, 355], 2, wrap=360),
    "local breaks": lambda: interpolate_local([*X, 2], [*Y, 11], 2, breaks=[1]),
    "antiderivative": lambda: interpolate(X, Y).antiderivative(),
    "antiderivative of windows": lambda: interpolate_local(X, FLOATS, 2).antiderivative(),
    "quotient rational": lambda: pi.interpolate_rational(X, Y, (1, 1)),
    "quotient float": lambda: pi.interpolate_rational(X, FLOATS, (1, 1)),
    "quotient mp": lambda: pi.interpolate_rational(X, many_digits(Y), (1, 1), "mp:30"),
    "quotient prime": lambda: pi.interpolate_rational(X, Y, (1, 1), "gf:65537"),
    "minimax float": lambda: pi.minimax(math.exp, 0, 3, 2),
    "minimax mp": lambda: pi.minimax(lambda x: x**3, 0, 3, 2, "mp:20"),
    "polynomial rational": lambda: Polynomial([*TEXT, 0]),
    "polynomial float": lambda: interpolate(X, FLOATS).polynomial(),
    "polynomial mp": lambda: Polynomial(many_digits([7, -2]), "mp:30"),
    "polynomial prime": lambda: Polynomial(Y, "gf:65537"),
    "polynomial binary": lambda: Polynomial(Y, "gf:2^8"),
    "crosscheck report": lambda: pi.crosscheck([0, 1, 65537], TEXT),
    "crosscheck row": lambda: pi.crosscheck(X, TEXT).rows[0],
    "filter float": lambda: signal.parks_mcclellan(7, BANDS, [(1, 0.8), 0], [1, 3]),
    "filter hilbert": lambda: signal.parks_mcclellan(6, [1, 4], [1], type="hilbert", fs=10),
    "filter mp": lambda: signal.parks_mcclellan(5, BANDS, ["0.9", 0], field="mp:20"),
    "filter field object": lambda: signal.parks_mcclellan(5, BANDS, [1, 0], field=pi.FloatField()),
    "filter function": lambda: signal.parks_mcclellan(7, BANDS, [math.cos, 0]),
    "filter lambda": lambda: signal.parks_mcclellan(7, BANDS, [lambda f: 1 - f, 0]),
    "filter shortest": lambda: signal.shortest_filter(BANDS, [1, 0], [0.1, 0.1]),
    "recovery native": untidy_recovery,
    "recovery ssss": lambda: sharing.combine(sharing.split(SECRET, 2, 3, "ssss")),
    "recovery odd digits": lambda: sharing.combine(["8011abc", "8021abc"], "secretsjs", 2),
    "recovery integer": lambda: sharing.combine_int(enumerate([7, 9, 4, 13, 15], 1), 65537, 2),
    "error plain": lambda: raised(interpolate, X, [1]),
    "error repeated node": lambda: raised(interpolate, [1, 2, 1], Y),
    "error bad element": lambda: raised(interpolate, X, [[1], ["two"], [3]]),
    "error share": lambda: raised(sharing.split, SECRET, 3, 2),
    "error too few shares": lambda: raised(sharing.combine, sharing.split(SECRET, 3, 3)[:2]),
    "error scipy type": lambda: raised(BarycentricInterpolator(X), 1),
    "error scipy index": lambda: raised(KroghInterpolator, X, Y, axis=2),
    "accuracy warning": lambda: raised(interpolate_local(X, FLOATS, 2), 9),
    "barycentric": lambda: BarycentricInterpolator(X, FLOATS),
    "barycentric without yi": lambda: BarycentricInterpolator(X, axis=-1),
    "barycentric wi": lambda: BarycentricInterpolator(X, Y, wi=[1, 2, -3]),
    "barycentric axis and nan": lambda: BarycentricInterpolator(X, [Y, [1, math.nan, 2]], axis=1),
    "barycentric added node": with_added_node,
    "krogh": lambda: KroghInterpolator(X, COLUMNS),
    "krogh repeats": lambda: KroghInterpolator([0, 0, 3], [7.3, 2 - 1j, 5.9]),
    "bound method": lambda: interpolate(X, Y).derivative,
    "shared nodes": sharing_nodes,
    "public names": public_names,
}
DEFAULT_PROTOCOL = 4
OTHER_PROTOCOLS = {
    "rational inferred": 0,
    "mp mpc": 2,
    "float columns": 5,
    "times naive": 2,
    "filter float": 5,
    "recovery integer": 0,
    "error bad element": 2,
    "barycentric": 2,
}


def observe(obj):
    """What users can see of it, as JSON holds it, with no digit lost."""
    with mpmath.workprec(53), warnings.catch_warnings(action="ignore", category=pi.AccuracyWarning):
        return _written(obj)


def _written(obj):
    kind = type(obj).__name__
    if kind == "Quantity":
        number, unit = (obj.value, obj.unit) if hasattr(obj, "unit") else (obj.m, obj.units)
        return {"number": _written(number), "unit": str(unit)}
    if isinstance(obj, np.ndarray | np.generic) and obj.dtype.kind in "mM":
        return f"{obj.dtype} {obj.astype(np.int64).tolist()}"
    if isinstance(obj, np.ndarray):  # galois names each of its classes for the field
        return {str(obj.dtype) if kind == "ndarray" else type(obj).name: _written(obj.tolist())}
    if isinstance(obj, float):
        return f"float {obj.hex()}"
    if isinstance(obj, complex):
        return ["complex", _written(obj.real), _written(obj.imag)]
    if hasattr(obj, "_mpf_"):
        return ["mpf", *map(int, obj._mpf_)]
    if hasattr(obj, "_mpc_"):
        return ["mpc", *([*map(int, part)] for part in obj._mpc_)]
    if obj is None or isinstance(obj, int | str):
        return obj
    if isinstance(obj, list | tuple):
        return [*map(_written, obj)]
    if isinstance(obj, dict):
        return {key: _written(value) for key, value in obj.items()}
    if inspect.ismethod(obj):
        return {"method": obj.__name__, "result": _written(obj())}
    if inspect.isroutine(obj) or inspect.isclass(obj):
        return obj.__name__ if obj in public_names() else "not public"
    if views := _views(obj):
        return {"type": kind} | {name: _written(_tried(view)) for name, view in views.items()}
    return f"{kind} {obj}"


def _tried(view):
    try:
        return view()
    except pi.InterpolationError:
        return "refused"


def _views(obj):
    """By name, functions that each give one thing to be seen."""
    if isinstance(obj, pi.Field):
        names = "order characteristic is_exact is_ordered"
        return _attributes(obj, names) | {
            "type": lambda: _name(obj),  # the class of a prime field depends on the kernels
            "in use": lambda: interpolate(X, Y, obj)(2),
        }
    if isinstance(obj, Exception):
        bases = pi.InterpolationError, pi.ShareError, pi.AccuracyWarning, TypeError, IndexError
        return _attributes(obj, "args argument position positions reason") | {
            "str": lambda: str(obj),
            "caught as": lambda: [base.__name__ for base in bases if isinstance(obj, base)],
        }
    if isinstance(obj, Polynomial):
        return _attributes(obj, "degree") | {
            "field": lambda: _name(obj.field),
            "str": lambda: None if obj.field == pi.FloatField() else str(obj),
            "coefficients": obj.coefficients,
            "call": lambda: obj([2, 5]),
            "equals a copy": lambda: obj == pickle.loads(pickle.dumps(obj)),
        }
    if isinstance(obj, signal.Filter):
        names = "taps error extremal_frequencies optimal"
        return _attributes(obj, names) | {"plot": lambda: _plotted(obj)}
    if isinstance(obj, sharing.Recovery):
        names = "secret hex verified bad ignored assumptions notes set_id threshold format"
        return _attributes(obj, names)
    if isinstance(obj, BarycentricInterpolator | KroghInterpolator):
        return _scipy_views(obj)
    if isinstance(obj, Nodes):
        return _nodes_views(obj)
    if hasattr(obj, "axes") and hasattr(obj, "derivative"):
        return _grid_views(obj)
    if hasattr(obj, "derivative"):
        return _interpolant_views(obj)
    return _attributes(obj, "rows ok field route digits status note")  # of crosscheck


def _attributes(obj, names):
    return {name: lambda n=name: getattr(obj, n) for name in names.split() if hasattr(obj, name)}


def _name(field):
    return repr(field) if type(field).__module__.startswith("polyinterp") else type(field).__name__


def _points(field, nodes):
    """Two points that are no nodes, of the same kind as these."""
    if field.characteristic:
        return [6, 8]
    if getattr(nodes, "dtype", np.dtype(object)).kind in "mM":
        origin = np.datetime64(START) if nodes.dtype.kind == "M" else np.timedelta64(0, "s")
        return [origin + np.timedelta64(ms, "ms") for ms in (375, 2625)]
    origin = FAR if isinstance(nodes[0], float) and nodes[0] > FAR / 2 else 0
    return [origin + Fraction(3, 8), origin + Fraction(21, 8)]


def _wider(make, point):
    """An inferred field widens for a float and for an mpf, from the data as they were given."""

    def outcome(number):
        p = at_30_digits(make, number)
        return [_name(p.field), p(point)]

    numbers = {"int": 4, "float": 4.5, "mpf": many_digits([19])[0]}
    return {name: _tried(lambda n=number: outcome(n)) for name, number in numbers.items()}


def _nodes_views(nodes):
    a, b = _points(nodes.field, nodes.x)
    return _attributes(nodes, "x weights") | {
        "repr": lambda: repr(nodes),
        "basis": lambda: nodes.basis(a),
        "derivative_weights": lambda: nodes.derivative_weights(a),
        "quadrature_weights": lambda: nodes.quadrature_weights(a, b),
        "interpolate": lambda: _wider(lambda y: nodes.interpolate([y, *Y[1:]]), a),
    }


def _interpolant_views(p):
    a, b = _points(p.field, p.nodes)
    views = _attributes(p, "nodes values weights error optimal alternation_points") | {
        "field": lambda: _name(p.field),
        "call": lambda: p([a, b]),
        "derivative": lambda: p.derivative()(a),
    }
    if isinstance(a, np.datetime64):
        views["naive time"] = lambda: p(times(START, [2]))
        views["zoned time"] = lambda: p(times(ZONED_START, [2]))
    if p.field == pi.RationalField():
        views["float point"] = lambda: p(2.5)
    if hasattr(p, "polynomial"):
        views |= {"coefficients": p.coefficients, "integral": lambda: p.integral(a, b)}
    if hasattr(p, "add_point"):
        shape = np.shape(p.values)[1:]
        views["add_point"] = lambda: _wider(lambda y: p.add_point(b, np.full(shape, y).tolist()), a)
    return views


def _grid_views(g):
    points = list(zip(*(_points(g.field, nodes) for nodes in g.axes)))
    return _attributes(g, "axes values") | {
        "field": lambda: _name(g.field),
        "call": lambda: g(points),
        "derivative": lambda: g.derivative([1] * len(g.axes))(points[0]),
        "coefficients": g.coefficients,
    }


def _scipy_views(p):
    def given_values():
        copy = pickle.loads(pickle.dumps(p))
        copy.set_yi([Y, FLOATS, Y])  # square, so that the result shows the axis
        return copy(0.375)

    views = _attributes(p, "xi yi wi n r c") | {
        "dtype": lambda: p.dtype and p.dtype.__name__,
        "derivatives": lambda: p.derivatives([0.375, 2.625], 2),
    }
    return views | ({"set_yi": given_values} if hasattr(p, "set_yi") else {})


def _plotted(design):
    """The greatest x and y of each curve of errors, which shows that the request is kept."""
    from matplotlib.figure import Figure

    figure = Figure()
    design.plot(figure.add_subplot())
    curves = [abs(line.get_xydata()).max(axis=0) for line in figure.axes[-1].lines]
    return [f"{x:.4g} {y:.4g}" for x, y in curves]


def frozen_cases(cases):
    """Each case when fresh, and again after use wherever that changes the pickle."""
    for name, build in cases.items():
        obj = build()
        pickles = {name: pickle.dumps(obj, DEFAULT_PROTOCOL)}
        observed = observe(obj)
        if (after_use := pickle.dumps(obj, DEFAULT_PROTOCOL)) != pickles[name]:
            pickles[f"{name}, used"] = after_use
        if (protocol := OTHER_PROTOCOLS.get(name)) is not None:
            pickles[f"{name}, protocol {protocol}"] = pickle.dumps(obj, protocol)
        if name == "filter lambda":
            observed["plot"] = "refused"  # a lambda is left behind
        if name == "own finite":  # its convert lets these in, and they mean nothing in GF(101)
            del observed["add_point"]["float"], observed["add_point"]["mpf"]
        for label, data in pickles.items():
            yield label, {"pickle": base64.b64encode(data).decode(), "observed": observed}


def freeze(cases):
    compact = json.JSONEncoder(separators=(",", ":")).encode
    entries = ",\n".join(f"{compact(name)}:{compact(case)}" for name, case in frozen_cases(cases))
    Path(sys.argv[1]).write_text(f"{{\n{entries}\n}}\n", encoding="ascii")
    print(f"froze polyinterp {pi.__version__} from {Path(pi.__file__).parent}")


if __name__ == "__main__":
    freeze(CASES)
