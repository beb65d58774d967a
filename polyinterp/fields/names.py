"""From a name to a field."""

import functools
import re
from typing import Any

from polyinterp import limits
from polyinterp.errors import InterpolationError, brief
from polyinterp.fields.base import Field
from polyinterp.fields.finite import GF
from polyinterp.fields.floats import FLOAT
from polyinterp.fields.galois_arrays import GaloisField, is_galois_class
from polyinterp.fields.multiprecision import MpField
from polyinterp.fields.rational import RATIONAL
from polyinterp.scalars.text import parse_number

_INTEGER = r"0x[\da-f]++|\d++"
_TERM = re.compile(rf"([-+]?)(?:({_INTEGER})\*)?({_INTEGER})(?:\^(\d++))?(?=[-+]|\Z)", re.ASCII)
_CHOICES = "float, rational, mp:DIGITS, gf:PRIME, gf:NAME, gf:P^M or gf:P^M:MODULUS"

# The orders of four curves' prime groups, as arkworks has them, and two primes of Plonky3.
NAMED_PRIMES = {
    "bls12-381": 0x73EDA753299D7D483339D80809A1D80553BDA402FFFE5BFEFFFFFFFF00000001,
    "bn254": 0x30644E72E131A029B85045B68181585D2833E84879B9709143E1F593F0000001,
    "secp256k1": 0xFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFEBAAEDCE6AF48A03BBFD25E8CD0364141,
    "ed25519": 2**252 + 0x14DEF9DEA2F79CD65812631A5CF5D3ED,
    "goldilocks": 2**64 - 2**32 + 1,
    "babybear": 15 * 2**27 + 1,
}


def as_field(field: Any) -> Field:
    """The field that a string, a galois class or a Field stands for.

    >>> as_field("gf:2^8"), as_field("mp:30")
    (BinaryField(0x11d), MpField(digits=30))
    """
    if isinstance(field, str):
        return _parse_field(field)
    if isinstance(field, Field):
        return field
    if is_galois_class(field):
        return GaloisField(field)
    raise InterpolationError(
        f"field is {brief(field)}; give a Field, a galois class or a string: {_CHOICES}"
    )


@functools.lru_cache(maxsize=64)
def _parse_field(text: str) -> Field:
    limits.require_within(len(text), limits.NUMBER_LENGTH, "the length of the field's name")
    match [part.strip() for part in text.lower().split(":")]:
        case ["float"]:
            return FLOAT
        case ["rational"]:
            return RATIONAL
        case ["mp", digits]:
            return MpField(parse_integer(digits))
        case ["gf", name] if name in NAMED_PRIMES:
            return GF(NAMED_PRIMES[name])
        case ["gf", name] if name[:1].isalpha():
            raise InterpolationError(
                f"{brief(name)} is not an integer such as 257 or 2^127-1, "
                f"nor one of the names {', '.join(NAMED_PRIMES)}"
            )
        case ["gf", order]:
            return GF(parse_integer(order))
        case ["gf", order, modulus]:
            return GF(parse_integer(order), parse_integer(modulus))
    raise InterpolationError(f"{brief(text)} is not a field; choose {_CHOICES}")


def parse_integer(text: str) -> int:
    """Read an integer such as `65537`, `0x11b`, `2^127-1` or `15*2^27+1`."""
    compact = re.sub(r"\s*+([-+*^]++)\s*+", r"\1", " ".join(text.lower().split()))
    compact = compact.replace("**", "^")
    total = position = 0
    while position < len(compact) or not position:
        term = _TERM.match(compact, position)
        if term is None:
            raise InterpolationError(f"{brief(text)} is not an integer such as 257 or 2^127-1")
        factor, base, power = (int(parse_number(part or "1")) for part in term.groups()[1:])
        bits = (base.bit_length() - 1) * power
        limits.require_within(bits, limits.PRIME_BITS, f"the number of bits in {brief(text)}")
        total += (-1 if term[1] == "-" else 1) * factor * base ** min(power, limits.PRIME_BITS)
        position = term.end()
    return total
