"""Coefficients in mp, the rationals and prime fields, beside mpmath, PARI and galois."""

import random
from collections.abc import Callable, Iterator
from fractions import Fraction
from typing import Any

import mpmath
from cypari import pari

from benchmarks.harness import Result, best_times, race, require
from polyinterp import chebyshev_points, interpolate

_PARI_STACK = 1 << 31
_POLINTERPOLATE = "(x,y)->polinterpolate(x,y)"


def beside_pari(
    work: str,
    target: float,
    ours: Callable[[], Any],
    arguments: Callable[[], tuple[Any, Any]],
    results: Callable[[Any], list[Any]],
    agree: Callable[[Any, Any], bool] = lambda a, b: a == b,
) -> Result:
    """Both go from Python lists to a Python list. The note leaves out PARI's conversions."""
    polinterpolate, ready = pari(_POLINTERPOLATE), arguments()

    def theirs() -> list[Any]:
        return results(polinterpolate(*arguments()))

    require(agree(ours(), theirs()), work)
    mine, whole, bare = best_times(ours, theirs, lambda: polinterpolate(*ready))
    return Result(work, "PARI", mine, whole, target, f"{bare / mine:.3g} x PARI's bare time")


def have_digits(digits: int) -> Callable[[Any, Any], bool]:
    def agree(ours: Any, theirs: Any) -> bool:
        with mpmath.workdps(digits + 10):
            return all(abs(a - b) <= abs(a) / 10 ** (digits - 1) for a, b in zip(ours, theirs))

    return agree


def full_length_data(n: int, digits: int) -> tuple[list[Any], list[Any]]:
    """Chebyshev points and random values, all with every digit in use."""
    generator = random.Random(n)
    with mpmath.workdps(digits):
        y = [mpmath.mpf(generator.randrange(10**digits)) / 10**digits for _ in range(n)]
    return chebyshev_points(n, field=f"mp:{digits}"), y


def beside_mpmath(n: int, digits: int) -> Result:
    x, y = full_length_data(n, digits)

    def theirs() -> Any:
        with mpmath.workdps(digits):
            return mpmath.lu_solve([[node**k for k in range(n)] for node in x], y)

    return race(
        f"coefficients, {n} nodes, {digits} digits",
        "mpmath lu_solve",
        50,
        lambda: interpolate(x, y, f"mp:{digits}").coefficients(),
        theirs,
        have_digits(digits // 2),  # the rest it loses
    )


def multiprecision(n: int, digits: int) -> Result:
    x, y = full_length_data(n, digits)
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
    while not have_digits(digits)(right, results(pari(_POLINTERPOLATE)(*arguments()))):
        bits += 64  # PARI is told the least precision that will do; polyinterp finds its own
    work = f"coefficients, {n} nodes, {digits:,} digits"
    return beside_pari(work, 1, ours, arguments, results, have_digits(digits))


def rational(n: int) -> Result:
    generator = random.Random(n)
    x, y = list(range(1, n + 1)), [generator.randrange(-1000, 1000) for _ in range(n)]
    return beside_pari(
        f"rational coefficients, {n} integer nodes",
        30,
        lambda: interpolate(x, y).coefficients(),
        lambda: (pari(x), pari(y)),
        lambda p: [Fraction(int(c.numerator()), int(c.denominator())) for c in p.Vecrev()],
    )


def random_residues(n: int, p: int) -> tuple[list[int], list[int]]:
    generator = random.Random(n)
    x = list(dict.fromkeys(generator.randrange(p) for _ in range(2 * n)))[:n]
    return x, [generator.randrange(p) for _ in range(n)]


def prime(n: int, name: str, p: int, target: float) -> Result:
    x, y = random_residues(n, p)
    return beside_pari(
        f"GF({name}) coefficients, {n:,} nodes",
        target,
        lambda: interpolate(x, y, f"gf:{name}").coefficients(),
        lambda: (pari(x).Mod(p), pari(y).Mod(p)),
        lambda polynomial: [int(c) for c in polynomial.lift().Vecrev()],
    )


def beside_galois(n: int) -> Result:
    import galois

    field = galois.GF(2**31 - 1)
    x, y = random_residues(n, field.order)
    return race(
        f"GF(2^31-1) coefficients, {n} nodes",
        "galois lagrange_poly",
        300,
        lambda: interpolate(x, y, "gf:2^31-1").coefficients(),
        lambda: galois.lagrange_poly(field(x), field(y)).coeffs.tolist()[::-1],
        lambda a, b: a == b,
    )


def measure() -> Iterator[Result]:
    pari.allocatemem(_PARI_STACK, silent=True)
    yield beside_mpmath(50, 100)
    yield from (multiprecision(200, digits) for digits in (100, 1000))
    yield from (rational(n) for n in (200, 600))
    yield from (prime(n, "2^61-1", 2**61 - 1, 2) for n in (100, 1000, 10_000))
    yield from (prime(n, "2^255-19", 2**255 - 19, 1) for n in (1000, 10_000))
    yield beside_galois(300)
