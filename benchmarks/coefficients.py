"""Coefficients in mp, the rationals and prime fields, beside mpmath, PARI and galois."""

from collections.abc import Callable
from fractions import Fraction
from typing import Any

import mpmath
from cypari import pari

from benchmarks.exact import full_length_data, have_digits, random_residues, small_integers
from benchmarks.harness import Family, Race
from polyinterp import interpolate
from polyinterp.fields import as_field

pari.allocatemem(1 << 31, silent=True)
polinterpolate = pari("(x,y)->polinterpolate(x,y)")


def beside_pari(
    ours: Callable[[], Any],
    arguments: Callable[[], tuple[Any, Any]],
    results: Callable[[Any], list[Any]],
    agree: Callable[[Any, Any], bool] = lambda a, b: a == b,
) -> Race:
    """Both go from Python lists to a Python list."""
    return Race(ours, lambda: results(polinterpolate(*arguments())), agree)


def beside_mpmath(nodes: int, digits: int) -> Race:
    x, y = full_length_data(nodes, digits)

    def theirs() -> Any:
        with mpmath.workdps(digits):
            return mpmath.lu_solve([[node**k for k in range(nodes)] for node in x], y)

    return Race(
        lambda: interpolate(x, y, f"mp:{digits}").coefficients(),
        theirs,
        have_digits(digits // 2),  # the rest it loses
    )


def multiprecision(nodes: int, digits: int) -> Race:
    x, y = full_length_data(nodes, digits)
    reals = pari("(m,e,bits)->vector(#m,k,bitprecision(1.,bits)*m[k]<<e[k])")
    parts = pari("p->apply(c->my(e=exponent(c)-bitprecision(c)+1);[truncate(c>>e),e],Vecrev(p))")

    def ours() -> Any:
        return interpolate(x, y, f"mp:{digits}").coefficients()

    def arguments() -> Any:
        pairs = ([(int(mpmath.sign(v)) * int(v.man), v.exp) for v in data] for data in (x, y))
        return tuple(reals(*map(list, zip(*pair)), bits) for pair in pairs)

    def results(polynomial: Any) -> list[Any]:
        with mpmath.workprec(bits):
            return [mpmath.mpf((int(m), int(e))) for m, e in parts(polynomial)]

    right, bits = ours(), 64 * (digits * 10 // 3 // 64)
    while not have_digits(digits)(right, results(polinterpolate(*arguments()))):
        bits += 64  # PARI is told the least precision that will do; polyinterp finds its own
    return beside_pari(ours, arguments, results, have_digits(digits))


def rational(nodes: int) -> Race:
    x, y = list(range(1, nodes + 1)), small_integers(nodes)
    return beside_pari(
        lambda: interpolate(x, y).coefficients(),
        lambda: (pari(x), pari(y)),
        lambda p: [Fraction(int(c.numerator()), int(c.denominator())) for c in p.Vecrev()],
    )


def prime(field: str, nodes: int) -> Race:
    p = as_field(field).characteristic
    x, y = random_residues(nodes, p)
    return beside_pari(
        lambda: interpolate(x, y, field).coefficients(),
        lambda: (pari(x).Mod(p), pari(y).Mod(p)),
        lambda polynomial: [int(c) for c in polynomial.lift().Vecrev()],
    )


def beside_galois(field: str, nodes: int) -> Race:
    import galois

    array = galois.GF(as_field(field).characteristic)
    x, y = random_residues(nodes, array.order)
    return Race(
        lambda: interpolate(x, y, field).coefficients(),
        lambda: galois.lagrange_poly(array(x), array(y)).coeffs.tolist()[::-1],
        lambda a, b: a == b,
    )


FAMILIES = [
    Family(
        "coefficients in `mp`, few nodes",
        "mpmath lu_solve",
        50,
        beside_mpmath,
        {"nodes": [25, 50], "digits": [100, 300]},
    ),
    Family(
        "coefficients in `mp`",
        "PARI",
        1,
        multiprecision,
        {"nodes": [50, 200], "digits": [30, 100, 1000]},
    ),
    Family(
        "rational coefficients, integer nodes", "PARI", 30, rational, {"nodes": [100, 200, 600]}
    ),
    Family(
        "coefficients modulo a prime of one word",
        "PARI",
        2,
        prime,
        {"field": ["gf:2^31-1", "gf:2^61-1"], "nodes": [100, 1000, 10_000]},
    ),
    Family(
        "coefficients modulo a long prime",
        "PARI",
        1,
        prime,
        {"field": ["gf:2^127-1", "gf:2^255-19"], "nodes": [100, 1000, 10_000]},
    ),
    Family(
        "coefficients modulo a short prime",
        "galois lagrange_poly",
        300,
        beside_galois,
        {"field": ["gf:65537", "gf:2^31-1"], "nodes": [100, 300]},
    ),
]
