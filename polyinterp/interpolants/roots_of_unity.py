"""Roots of unity in a finite field: the nodes on which interpolation is a transform."""

from typing import Any, overload

import numpy as np

from polyinterp import limits
from polyinterp.core import powers, transform
from polyinterp.errors import InterpolationError, brief
from polyinterp.fields import Array, Element, Field, arithmetic_of, as_field
from polyinterp.fields.names import NAMED_PRIMES
from polyinterp.inputs.containers import gather
from polyinterp.inputs.elements import numbers, presented
from polyinterp.scalars import exact
from polyinterp.working.compute import compute

# The large prime factors of q - 1, where FLINT would need minutes to find them.
_KNOWN_FACTORS = {
    NAMED_PRIMES["secp256k1"] - 1: [107361793816595537, 174723607534414371449],
    NAMED_PRIMES["ed25519"] - 1: [198211423230930754013084525763697],
}
_SMALL_FACTOR_BITS = 48


@overload
def roots_of_unity(
    n: int, field: Field[Element], *, root: object = None, bit_reversed: bool = False
) -> list[Element]: ...
@overload
def roots_of_unity(
    n: int, field: object, *, root: object = None, bit_reversed: bool = False
) -> Any: ...
def roots_of_unity(
    n: int, field: object, *, root: object = None, bit_reversed: bool = False
) -> Any:
    """The n solutions of x^n = 1 in a finite field, on which interpolation is quickest.

    They are the powers of one element w of order n. That means that w^n is the first power to equal
    1. With these as nodes and n a power of two, coefficients take O(n log n) operations.

    Args:
        n: The number of roots. If the field has q elements, n must divide q - 1.
        field: A finite field. See `interpolate` for the choices.
        root: w. By default it is g^((q - 1) / n), where g is the least element of order q - 1.
        bit_reversed: Whether to put w^k at the position that is k with its bits reversed.

    Returns:
        1, w, w^2 and so on, as a list, or as an array if the field gives arrays.

    Raises:
        InterpolationError: The field is not finite, n does not divide q - 1, or `root` has another
            order. Or `bit_reversed` is set and n is no power of two. Or q - 1 is too hard to
            factor, in which case give `root`.

    Cost: O(n) operations. Without `root`, q - 1 is factored too.

    Examples:
        >>> from polyinterp import roots_of_unity
        >>> roots_of_unity(4, "gf:17")
        [1, 13, 16, 4]
    """
    chosen, n = as_field(field), exact.whole_number(n, "n", 1)
    if not chosen.order:
        raise InterpolationError(f"roots_of_unity needs a finite field, not {brief(chosen)}")
    limits.require_within(n, limits.TREE_NODES, "the number of roots")
    if (chosen.order - 1) % n:
        raise InterpolationError(
            f"{brief(chosen)} has no {n:,} roots of unity: n must divide {brief(chosen.order - 1)}"
        )
    if bit_reversed and n.bit_count() != 1:
        raise InterpolationError(f"bit_reversed needs n to be a power of two, not {n:,}")
    w = _root(chosen, n, root)

    def task(working: Field) -> Array:
        factors = [working.full(1, 1), working.adopt(w).repeat(n - 1)]
        return working.running_products(np.concatenate(factors))

    roots = compute(chosen, task)
    return presented(chosen, roots[transform.bit_reversal(n)] if bit_reversed else roots)


def _root(field: Field, n: int, root: object) -> Array:
    arithmetic, units = arithmetic_of(field), (field.order or 0) - 1
    if root is None:
        return powers.power(arithmetic, _least_primitive(arithmetic, units), units // n)
    if (w := numbers(field, gather(root, "root"))).ndim:
        raise InterpolationError("root must be a single element")
    if not _has_order(arithmetic, w[None], n, _prime_factors(n)).all():
        raise InterpolationError(f"root is {brief(root)}, whose order is not {n:,}")
    return w[None]


def _least_primitive(field: Field, units: int) -> Array:
    primes = _prime_factors(units)
    first = field.characteristic if field.characteristic < units else 1  # past the prime subfield
    for start in range(first, units + 1, 32):
        trials = range(start, min(start + 32, units + 1))
        elements = np.fromiter(map(field.convert, trials), field.dtype)
        if (are_primitive := _has_order(field, elements, units, primes)).any():
            return elements[are_primitive][:1]
    raise InterpolationError(f"{brief(field)} has no primitive element; check its order")


def _has_order(field: Field, elements: Array, n: int, primes: list[int]) -> Array:
    def is_one(exponent: int) -> Array:
        return field.is_zero(field.sub(powers.power(field, elements, exponent), field.full(1, 1)))

    return is_one(n) & ~np.any([is_one(n // prime) for prime in primes], axis=0)


def _prime_factors(number: int) -> list[int]:
    import flint

    primes, rest = list(_KNOWN_FACTORS.get(number, [])), flint.fmpz(number)
    for prime in primes:
        rest //= prime
    for part, _ in (
        rest.factor_smooth(_SMALL_FACTOR_BITS) if rest.bit_length() > 64 else [(rest, 1)]
    ):
        if part.is_probable_prime():
            primes.append(int(part))
            continue
        what, advice = "the bits of a factor of q - 1 that is still to be split", "give root"
        limits.require_within(part.bit_length(), limits.FACTORED_BITS, what, advice)
        primes += (int(prime) for prime, _ in part.factor())
    return primes
