"""More curves whose pickles every later release must open: each kind, with each of its options.

`python curves.py FILE` freezes them, as `cases.py` does its own.
"""

import datetime
import math
from fractions import Fraction

import mpmath
import numpy as np

import polyinterp as pi
from polyinterp import floater_hormann, hermite, interpolate, interpolate_grid, interpolate_local
from tests.frozen_pickles.cases import (
    COLUMNS,
    FAR,
    SLOPES,
    START,
    ZONED_START,
    X,
    freeze,
    times,
)
from tests.own_fields import DecimalField, Float32Field, FractionField, OpaqueField

ROWS = [0, Fraction(1, 2), 1, 2, Fraction(5, 2), 3]
VALUES, RATES = [2, 3, 5, 11, 12, 17], [1, 3, 5, 4, 6, 9]
ANGLES = [350, 356, 3, 20, 31, 44]
TWO_COLUMNS = [*map(list, zip(ANGLES, VALUES))]
TABLE = [[value, rate] for value, rate in zip(VALUES, RATES)]
SECONDS = [float(row) for row in ROWS]


def in_astropy(numbers, unit):
    import astropy.units

    return astropy.units.Quantity(np.array(numbers, float), unit)


def in_pint(numbers, unit):
    import pint

    return pint.get_application_registry().Quantity(np.array(numbers, float), unit)


KINDS = {  # from x, y and a field
    "polynomial": lambda x, y, field: interpolate(x, y, field),
    "windows": lambda x, y, field: interpolate_local(x, y, 3, field),
    "slopes": lambda x, y, field: interpolate_local(x, y, 2, field, slopes=RATES),
    "breaks": lambda x, y, field: interpolate_local(x, y, 3, field, breaks=x[2:3]),
    "hermite": lambda x, y, field: hermite(x[::5], [[y[0], 1], [y[5], 9]], field),
    "floater_hormann": lambda x, y, field: floater_hormann(x, y, 2, field),
    "quotient": lambda x, y, field: pi.interpolate_rational(x[:5:2], y[:5:2], (1, 1), field),
}
TABLES = {
    "float": lambda: (ROWS, VALUES, "float"),
    "rational": lambda: (ROWS, VALUES, None),
    "mp": lambda: (ROWS, VALUES, "mp:25"),
    "far": lambda: ([FAR + row for row in ROWS], VALUES, "float"),
    "times": lambda: (times(START, SECONDS), VALUES, "float"),
    "astropy": lambda: (in_astropy(ROWS, "s"), in_astropy(VALUES, "m"), None),
    "Decimal": lambda: (ROWS, VALUES, DecimalField()),
    "own ordered": lambda: (ROWS, VALUES, FractionField()),
}
CURVES = {
    f"{kind} {table}": lambda make=make, data=data: make(*data())
    for kind, make in KINDS.items()
    for table, data in TABLES.items()
    if (kind, table) != ("quotient", "Decimal")
} | {
    "polynomial prime": lambda: interpolate(ROWS, VALUES, "gf:65537"),
    "hermite prime": lambda: hermite(X, SLOPES, "gf:65537"),
    "approximate float": lambda: pi.approximate(lambda x: 1 + x * (2 + x * x), 0, 3),
    "approximate mp": lambda: pi.approximate(lambda x: 1 + x * (2 + x * x), 0, 3, "mp:20"),
    "minimax float": lambda: pi.minimax(math.exp, 0, 3, 3),
    "minimax mp": lambda: pi.minimax(mpmath.exp, 0, 3, 3, "mp:20"),
}
GRIDS = {
    "float": lambda: interpolate_grid([ROWS, [0, 3]], TABLE, (3, None), "float"),
    "rational": lambda: interpolate_grid([ROWS, [0, 3]], TABLE, 2),
    "mp": lambda: interpolate_grid([ROWS, [0, 3]], TABLE, None, "mp:25"),
    "prime": lambda: interpolate_grid([ROWS, [0, 3]], TABLE, None, "gf:65537"),
    "times": lambda: interpolate_grid([times(START, SECONDS), [0, 3]], TABLE, 2),
    "astropy": lambda: interpolate_grid(
        [in_astropy(ROWS, "s"), in_astropy([0, 3], "K")], in_astropy(TABLE, "m"), 2
    ),
    "Decimal": lambda: interpolate_grid([ROWS, [0, 3]], TABLE, 2, DecimalField()),
}


def has_an_area(name):
    return not name.endswith(("Decimal", "own ordered")) or name.startswith(("poly", "hermite"))


CASES = {
    **CURVES,
    **{f"{name} derivative": lambda f=f: f().derivative() for name, f in CURVES.items()},
    **{
        f"{name} antiderivative": lambda f=f: f().antiderivative()
        for name, f in CURVES.items()
        if has_an_area(name)
    },
    **{f"grid {name}": make for name, make in GRIDS.items()},
    **{f"grid {name} derivative": lambda f=f: f().derivative([1, 1]) for name, f in GRIDS.items()},
    "area of a slope": lambda: CURVES["windows rational"]().derivative().antiderivative(),
    "slope of an area": lambda: CURVES["slopes rational"]().antiderivative().derivative(),
    "area of an area": lambda: CURVES["windows rational"]().antiderivative().antiderivative(),
    "wrap derivative": lambda: interpolate_local(ROWS, ANGLES, 3, wrap=360).derivative(),
    "wrap one column": lambda: interpolate_local(ROWS, TWO_COLUMNS, 2, "float", wrap=[360, None]),
    "wrap astropy": lambda: interpolate_local(
        ROWS, in_astropy(ANGLES, "deg"), 2, wrap=in_astropy(360, "deg")
    ),
    "wrap, slopes and breaks": lambda: interpolate_local(
        ROWS, ANGLES, 2, "mp:25", slopes=RATES, wrap=360, breaks=[Fraction(3, 2)]
    ),
    "jump": lambda: interpolate_local([0, 1, 2, 2, 3], VALUES[:5], 2, breaks=[2]),
    "descending jump": lambda: interpolate_local([3, 2, 2, 1, 0], VALUES[:5], 2, breaks=[2]),
    "slopes columns": lambda: interpolate_local(X, COLUMNS, 2, slopes=COLUMNS[::-1]),
    "slopes complex": lambda: interpolate_local(X, [7, 2 - 1j, 5], 2, slopes=[1j, 2, 3]),
    "slopes zoned": lambda: KINDS["slopes"](times(ZONED_START, SECONDS), VALUES, None),
    "slopes durations": lambda: KINDS["slopes"](times(datetime.timedelta(), SECONDS), VALUES, None),
    "quotient confirmed": lambda: pi.interpolate_rational(
        ROWS, [Fraction(row + 3, row + 1) for row in ROWS]
    ),
    "quotient prime derivative": lambda: KINDS["quotient"](ROWS, VALUES, "gf:65537").derivative(),
    "minimax relative": lambda: pi.minimax(math.exp, 0, 3, 2, relative=True),
    "minimax weighted": lambda: pi.minimax(math.exp, 0, 3, 2, weight=lambda x: 1 + x),
    "minimax astropy": lambda: pi.minimax(lambda x: x**3, 0, in_astropy(3, "s"), 2),
    "approximate astropy": lambda: pi.approximate(lambda x: x**3, 0, in_astropy(3, "s")),
    "polynomial pint": lambda: interpolate(in_pint(ROWS, "s"), in_pint(VALUES, "m")),
    "windows pint derivative": lambda: interpolate_local(
        in_pint(ROWS, "s"), in_pint(VALUES, "degC"), 2
    ).derivative(),
    "lines float32": lambda: interpolate_local([0, 1, 3], [2, 4, 5], 2, Float32Field()),
    "lines opaque": lambda: interpolate_local([0, 1, 3], [2, 4, 5], 2, OpaqueField()),
}

if __name__ == "__main__":
    freeze(CASES)
