"""Polynomials over GF(2), as integers whose bit i is the coefficient of z^i."""

import functools
import itertools

_FEW_TERMS = 12
_SIEVED_DEGREE = 10


def multiply(a: int, b: int) -> int:
    if a.bit_count() < b.bit_count():
        a, b = b, a
    product = 0
    if b.bit_count() <= _FEW_TERMS:
        while b:
            shift = b.bit_length() - 1
            product ^= a << shift
            b ^= 1 << shift
        return product
    multiples = [0, a, a << 1, a << 1 ^ a]
    multiples += [a << 2 ^ multiple for multiple in multiples]
    multiples += [a << 3 ^ multiple for multiple in multiples]
    for byte in b.to_bytes((b.bit_length() + 7) // 8):
        product = product << 8 ^ multiples[byte >> 4] << 4 ^ multiples[byte & 15]
    return product


def divide(a: int, b: int) -> tuple[int, int]:
    quotient = 0
    while (shift := a.bit_length() - b.bit_length()) >= 0:
        quotient ^= 1 << shift
        a ^= b << shift
    return quotient, a


def gcd(a: int, b: int) -> int:
    while b:
        a, b = b, divide(a, b)[1]
    return a


class Modulus:
    """Arithmetic modulo one polynomial, by Barrett's reduction."""

    def __init__(self, polynomial: int) -> None:
        self.polynomial = polynomial
        self.degree = polynomial.bit_length() - 1
        self._reciprocal = divide(1 << 2 * self.degree, polynomial)[0]

    def reduce(self, product: int) -> int:
        if high := product >> self.degree:
            quotient = multiply(high, self._reciprocal) >> self.degree
            product ^= multiply(quotient, self.polynomial)
        return product

    def multiply(self, a: int, b: int) -> int:
        return self.reduce(multiply(a, b))

    def square(self, a: int) -> int:
        return self.reduce(int(f"{a:b}", 4))  # squaring spreads the bits apart

    def invert(self, a: int) -> int:
        """By Euclid's algorithm, in which a * factor = remainder throughout."""
        remainder, factor, other_remainder, other_factor = a, 1, self.polynomial, 0
        while remainder > 1:
            shift = remainder.bit_length() - other_remainder.bit_length()
            if shift < 0:
                remainder, other_remainder, shift = other_remainder, remainder, -shift
                factor, other_factor = other_factor, factor
            remainder ^= other_remainder << shift
            factor ^= other_factor << shift
        return factor


@functools.lru_cache(maxsize=256)
def is_irreducible(polynomial: int) -> bool:
    """Rabin's test: z^(2^k) - z is the product of all irreducibles whose degree divides k."""
    modulus = Modulus(polynomial)
    power = z = modulus.reduce(0b10)
    for k in range(1, modulus.degree):
        power = modulus.square(power)
        telling = k <= _SIEVED_DEGREE or modulus.degree % k == 0
        if telling and gcd(polynomial, power ^ z) != 1:
            return False
    return modulus.square(power) == z


def least_irreducible(degree: int) -> int:
    return next(filter(is_irreducible, itertools.count((1 << degree) + 1, 2)))
