/* Some coefficients of a product of polynomials, from the transforms' digits. */
#include <stdlib.h>
#include <string.h>

#include "montgomery.h"

#define SHORTEST_FOR_TRANSFORMS 32

static word coefficient(Modulus m, Words a, Words b, size_t k)
{
    wide sum = 0;
    word overflows = 0;
    for (size_t i = k < b.length ? 0 : k - b.length + 1; i < lesser(k + 1, a.length); i++)
        overflows += __builtin_add_overflow(sum, (wide)a.at[i] * b.at[k - i], &sum);
    word high = plus(lift(overflows, m), times((word)(sum >> 64), m.r, m), m.p);
    return lift(reduce((wide)high << 64 | (word)sum, m), m);
}

bool mod_convolve(Path path, word p, Words out, Words a, Words b, size_t start)
{
    Modulus m = modulus_of(p);
    if (lesser(out.length, lesser(a.length, b.length)) < SHORTEST_FOR_TRANSFORMS) {
        for (size_t k = 0; k < out.length; k++)
            out.at[k] = coefficient(m, a, b, start + k);
        return true;
    }
    Product product = {a, b, .limbs = 1, .start = start, .count = out.length};
    if (!product_digits(path, &product, bit_length(p)))
        return false;
    word places[MOST_PRIMES] = {m.r};
    for (int i = 1; i < product.primes; i++)
        places[i] = times(places[i - 1], lift(transform_prime(i - 1), m), m);
    for (size_t k = 0; k < out.length; k++) {
        wide sum = 0;
        for (int i = 0; i < product.primes; i++)
            sum += (wide)(word)(int64_t)product.digits[i * out.length + k] * places[i];
        out.at[k] = reduce(sum, m);
    }
    free(product.digits);
    return true;
}

bool long_convolve(Path path, size_t bits, Words out, Words a, Words b, size_t start)
{
    size_t limbs = (bits + 63) / 64, wide_limbs = 2 * limbs + 1;
    Product product = {{a.at, a.length / limbs}, {b.at, b.length / limbs},
                       .limbs = limbs, .start = start, .count = out.length / wide_limbs};
    if (!product_digits(path, &product, bits))
        return false;
    memset(out.at, 0, out.length * sizeof(word));
    for (size_t k = 0; k < product.count; k++) {
        word *number = out.at + k * wide_limbs;
        size_t used = 0;
        for (int i = product.primes; i--;) { /* number = number * prime + digit */
            wide carry = (word)(int64_t)product.digits[i * product.count + k];
            for (size_t limb = 0; limb < used; limb++, carry >>= 64)
                number[limb] = (word)(carry += (wide)number[limb] * transform_prime(i));
            if (carry && used < wide_limbs)
                number[used++] = (word)carry;
        }
    }
    free(product.digits);
    return true;
}
