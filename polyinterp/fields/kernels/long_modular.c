/* Polynomials modulo a prime of several words. A residue is `limbs` words, the least first, and
   products are Montgomery's, with R = 2^(64 limbs). The algorithms are those of modular.c. */
#include <stdlib.h>
#include <string.h>

#include "montgomery.h"

typedef word Residue[MOST_LIMBS];
typedef word Sum[MOST_LIMBS + 2];
static const Residue ZERO, ONE = {1};

INLINE void add_product(Sum sum, const word *a, word factor, size_t limbs)
{
    wide carry = 0;
    for (size_t i = 0; i < limbs; i++, carry >>= 64)
        sum[i] = (word)(carry += (wide)a[i] * factor + sum[i]);
    sum[limbs + 1] += __builtin_add_overflow(sum[limbs], (word)carry, &sum[limbs]);
}

/* sum / 2^64 modulo p */
INLINE void shift_out(Sum sum, const LongModulus *m, size_t limbs)
{
    add_product(sum, m->p, -sum[0] * m->inverse, limbs);
    for (size_t i = 0; i <= limbs; i++)
        sum[i] = sum[i + 1];
    sum[limbs + 1] = 0;
}

/* Take p away, unless the sum is less. */
INLINE void settle(Sum sum, const word *p, size_t limbs)
{
    Sum less;
    word borrow = 0;
    for (size_t i = 0; i <= limbs; i++) {
        wide difference = (wide)sum[i] - (i < limbs ? p[i] : 0) - borrow;
        less[i] = (word)difference, borrow = (word)(difference >> 127);
    }
    for (size_t i = 0; i <= limbs; i++)
        sum[i] = less[i] ^ ((less[i] ^ sum[i]) & -borrow);
}

INLINE void multiply_add_in(size_t limbs, word *out, const word *a, const word *b, const word *c,
                            const LongModulus *m)
{
    Sum sum = {0};
    for (size_t i = 0; i < limbs; i++) {
        add_product(sum, a, b[i], limbs);
        shift_out(sum, m, limbs);
    }
    add_product(sum, c, 1, limbs);
    settle(sum, m->p, limbs);
    settle(sum, m->p, limbs);
    memcpy(out, sum, limbs * sizeof(word));
}

/* out = a * b / R + c. The length of the usual curves' orders is unrolled. */
static void multiply_add(word *out, const word *a, const word *b, const word *c,
                         const LongModulus *m)
{
    if (m->limbs == 4)
        multiply_add_in(4, out, a, b, c, m);
    else
        multiply_add_in(m->limbs, out, a, b, c, m);
}

static void lift_long(word *out, const word *a, const LongModulus *m)
{
    multiply_add(out, a, m->r_squared, ZERO, m);
}

LongModulus long_modulus_of(Words p_and_r_squared)
{
    size_t limbs = p_and_r_squared.length / 2;
    const word *p = p_and_r_squared.at;
    return (LongModulus){limbs, p, p + limbs, modulus_of(p[0]).inverse};
}

/* terms = terms * (X + shift), where the terms past `count` are zero and shift is lifted. */
static void multiply_by_linear(word *terms, size_t count, const word *shift, const LongModulus *m)
{
    size_t limbs = m->limbs;
    for (size_t j = count; j--;)
        multiply_add(terms + j * limbs, terms + j * limbs, shift,
                     j ? terms + (j - 1) * limbs : ZERO, m);
}

void long_values(LongModulus m, Words out, Words t, Words coefficients)
{
    memset(out.at, 0, out.length * sizeof(word));
    for (size_t i = 0; i < out.length; i += m.limbs) {
        Residue point;
        lift_long(point, t.at + i, &m);
        for (size_t j = coefficients.length; j; j -= m.limbs)
            multiply_add(out.at + i, out.at + i, point, coefficients.at + j - m.limbs, &m);
    }
}

void long_from_roots(LongModulus m, Words out, Words negated_x)
{
    memset(out.at, 0, out.length * sizeof(word));
    out.at[0] = 1;
    for (size_t k = 0; k < negated_x.length / m.limbs; k++) {
        Residue shift;
        lift_long(shift, negated_x.at + k * m.limbs, &m);
        multiply_by_linear(out.at, k + 2, shift, &m);
    }
}

bool long_numerator(LongModulus m, Words out, Words negated_x, Words c)
{
    word *below = calloc(out.length + m.limbs, sizeof(word));
    if (!below)
        return false;
    memset(out.at, 0, out.length * sizeof(word));
    below[0] = 1;
    for (size_t k = 0; k < out.length / m.limbs; k++) {
        Residue shift, residue;
        lift_long(shift, negated_x.at + k * m.limbs, &m);
        lift_long(residue, c.at + k * m.limbs, &m);
        multiply_by_linear(out.at, k + 1, shift, &m);
        for (size_t j = 0; j <= k * m.limbs; j += m.limbs)
            multiply_add(out.at + j, below + j, residue, out.at + j, &m);
        multiply_by_linear(below, k + 2, shift, &m);
    }
    free(below);
    return true;
}

bool long_convolve(Path path, LongModulus m, Words out, Words a, Words b, size_t start)
{
    size_t limbs = m.limbs, count = out.length / limbs;
    Product product = {{a.at, a.length / limbs}, {b.at, b.length / limbs},
                       .limbs = limbs, .start = start, .count = count};
    if (!product_digits(path, &product, 64 * (limbs - 1) + bit_length(m.p[limbs - 1])))
        return false;
    Residue places[MOST_PRIMES], factor = {0}, lifted;
    lift_long(lifted, ONE, &m);
    factor[limbs > 1] = 1; /* 2^64, for shift_out to divide by; it is R if there is one limb */
    multiply_add(places[0], limbs > 1 ? factor : lifted, lifted, ZERO, &m);
    for (int i = 1; i < product.primes; i++) {
        lift_long(lifted, (Residue){transform_prime(i - 1)}, &m);
        multiply_add(places[i], places[i - 1], lifted, ZERO, &m);
    }
    for (size_t k = 0; k < count; k++) {
        Sum sum = {0};
        for (int i = 0; i < product.primes; i++)
            add_product(sum, places[i], (word)(int64_t)product.digits[i * count + k], limbs);
        shift_out(sum, &m, limbs);
        settle(sum, m.p, limbs);
        memcpy(out.at + k * limbs, sum, limbs * sizeof(word));
    }
    free(product.digits);
    return true;
}
