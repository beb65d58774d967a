/* Bulk operations modulo a word-size prime. Inner loops run over independent products. */
#include <stdlib.h>

#include "montgomery.h"

/* In this and the next, b may be one residue for all. */
void mod_add(word p, Words out, Words a, Words b, bool subtracts)
{
    for (size_t i = 0; i < out.length; i++) {
        word other = b.at[b.length == 1 ? 0 : i];
        out.at[i] = minus(a.at[i], subtracts ? other : p - other, p);
    }
}

void mod_multiply(word p, Words out, Words a, Words b)
{
    Modulus m = modulus_of(p);
    word single = b.length == 1 ? lift(b.at[0], m) : 0;
    for (size_t i = 0; i < out.length; i++)
        out.at[i] = times(a.at[i], b.length == 1 ? single : lift(b.at[i], m), m);
}

void mod_running_products(word p, Words out, Words a)
{
    Modulus m = modulus_of(p);
    word product = 1;
    for (size_t i = 0; i < out.length; i++)
        out.at[i] = product = times(product, lift(a.at[i], m), m);
}

/* One inversion, of the product of all, then peeled from the end. The powers of R cancel. */
bool mod_reciprocals(word p, Words out, Words a)
{
    Modulus m = modulus_of(p);
    word product = 1;
    for (size_t i = 0; i < out.length; i++) {
        out.at[i] = product;
        product = times(product, a.at[i], m);
    }
    word inverse = reduce(power(lift(product, m), p - 2, m), m);
    for (size_t i = out.length; i--;) {
        out.at[i] = times(out.at[i], inverse, m);
        inverse = times(inverse, a.at[i], m);
    }
    return product != 0;
}

void mod_butterflies(word p, Words out, Words a, Words w)
{
    Modulus m = modulus_of(p);
    size_t half = a.length / 2, columns = half / w.length;
    for (size_t row = 0; row < w.length; row++) {
        const word *top = a.at + row * columns, factor = lift(w.at[row], m);
        word *sums = out.at + 2 * row * columns;
        for (size_t j = 0; j < columns; j++) {
            sums[j] = plus(top[j], top[half + j], p);
            sums[columns + j] = times(minus(top[j], top[half + j], p), factor, m);
        }
    }
}

/* product times each (t - x[j]) / R, in four chains that do not wait for one another. */
static inline word run_product(word product, word t, const word *x, size_t count, Modulus m)
{
    word chains[4] = {product, m.r, m.r, m.r};
    size_t j = 0;
    for (; j + 4 <= count; j += 4)
        for (size_t k = 0; k < 4; k++)
            chains[k] = times(chains[k], minus(t, x[j + k], m.p), m);
    for (; j < count; j++)
        chains[0] = times(chains[0], minus(t, x[j], m.p), m);
    return times(times(chains[0], chains[1], m), times(chains[2], chains[3], m), m);
}

/* If it skips its own, point i leaves out the factor of node i. */
void mod_difference_products(word p, Words out, Words t, Words x, bool skips_own)
{
    Modulus m = modulus_of(p);
    word start = reduce(power(m.r_squared, x.length, m), m); /* each factor divides by R */
    for (size_t i = 0; i < out.length; i++) {
        size_t gap = skips_own ? lesser(i, x.length) : x.length;
        word product = run_product(start, t.at[i], x.at, gap, m);
        if (gap < x.length)
            product = run_product(reduce(product, m), t.at[i], x.at + gap + 1, x.length - gap - 1, m);
        out.at[i] = product;
    }
}

/* The sums of w y / (t - x), added over a common denominator; then the inverses of that. */
void mod_cauchy_sums(word p, Words out, Words t, Words x, const word *w, const word *y)
{
    Modulus m = modulus_of(p);
    for (size_t i = 0; i < t.length; i++) {
        word above = 0, below = m.r; /* only `below` is lifted */
        for (size_t k = 0; k < x.length; k++) {
            word difference = lift(minus(t.at[i], x.at[k], p), m);
            word residue = times(lift(w[k], m), y[k], m);
            above = plus(times(above, difference, m), times(residue, below, m), p);
            below = times(below, difference, m);
        }
        word inverse = power(below, p - 2, m);
        out.at[i] = times(above, inverse, m);
        out.at[t.length + i] = reduce(inverse, m);
    }
}

/* Polynomials. Their sums of products are reduced only once, which divides them by R^2. */

typedef struct {
    wide low;
    word high;
} Total;

INLINE Total with_products(Total total, const word *a, const word *b, ptrdiff_t step, size_t count)
{
#pragma GCC unroll 4
    for (const word *end = a + count; a != end; a++, b += step) {
        wide product = (wide)*a * *b;
        total.low += product;
        total.high += total.low < product;
    }
    return total;
}

/* With coefficient k of a * b. */
INLINE Total with_coefficient(Total total, Words a, Words b, size_t k)
{
    size_t first = k < b.length ? 0 : k - b.length + 1, stop = lesser(k + 1, a.length);
    return first < stop ? with_products(total, a.at + first, b.at + k - first, -1, stop - first) : total;
}

INLINE word settled(Total total, Modulus m)
{
    word cancelled = (word)((wide)((word)total.low * m.inverse) * m.p >> 64);
    return reduce(((wide)total.high << 64 | total.low >> 64) + (m.p - cancelled), m);
}

static inline word lift_twice(word a, Modulus m) { return lift(lift(a, m), m); }

/* Horner's rule in t^block, for a few points at once, which do not wait for one another. */
void mod_values(word p, Words out, Words t, Words coefficients)
{
    enum { LONGEST_BLOCK = 64, POINTS = 4 };
    Modulus m = modulus_of(p);
    size_t block = 1; /* a power costs about half of what a block does */
    while (block < LONGEST_BLOCK && block * block < 2 * coefficients.length)
        block++;
    for (size_t i = 0; i < out.length; i += POINTS) {
        size_t count = lesser(POINTS, out.length - i);
        word powers[POINTS][LONGEST_BLOCK + 1], points[POINTS], *totals = out.at + i;
        for (size_t h = 0; h < count; h++)
            points[h] = lift(t.at[i + h], m), powers[h][0] = m.r_squared, totals[h] = 0;
        for (size_t j = 0; j < block; j++)
            for (size_t h = 0; h < count; h++)
                powers[h][j + 1] = times(powers[h][j], points[h], m);
        for (size_t k = (coefficients.length + block - 1) / block; k--;)
            for (size_t h = 0; h < count; h++) {
                size_t terms = lesser(block, coefficients.length - k * block);
                Total sum = {(wide)totals[h] * powers[h][block], 0};
                sum = with_products(sum, coefficients.at + k * block, powers[h], 1, terms);
                totals[h] = settled(sum, m);
            }
    }
}

/* The sum of c[k] / (X - x[k]), by halves, lifted twice. Either part may be left out, as empty. */
static void add_fractions(Words above, Words below, Words x, const word *c, word *room, Modulus m)
{
    if (x.length == 1) {
        if (above.length)
            above.at[0] = lift_twice(c[0], m);
        if (below.length)
            below.at[0] = lift_twice(minus(0, x.at[0], m.p), m), below.at[1] = m.r_squared;
        return;
    }
    size_t counts[] = {x.length / 2, x.length - x.length / 2};
    Words tops[2], bottoms[2];
    for (size_t h = 0, first = 0; h < 2; first += counts[h++]) {
        tops[h] = (Words){room, above.length ? counts[h] : 0};
        bottoms[h] = (Words){room + counts[h], counts[h] + 1};
        room += 2 * counts[h] + 1;
        add_fractions(tops[h], bottoms[h], (Words){x.at + first, counts[h]}, c + first, room, m);
    }
    for (size_t k = 0; k < above.length; k++) {
        Total first = with_coefficient((Total){0}, tops[0], bottoms[1], k);
        above.at[k] = settled(with_coefficient(first, tops[1], bottoms[0], k), m);
    }
    for (size_t k = 0; k < below.length; k++)
        below.at[k] = settled(with_coefficient((Total){0}, bottoms[0], bottoms[1], k), m);
}

static bool fraction_part(word p, Words out, bool is_numerator, Words x, const word *c)
{
    Modulus m = modulus_of(p);
    Words none = {0};
    word *room = malloc((4 * x.length + 256) * sizeof(word));
    if (room)
        add_fractions(is_numerator ? out : none, is_numerator ? none : out, x, c, room, m);
    for (size_t k = 0; room && k < out.length; k++)
        out.at[k] = settled((Total){out.at[k], 0}, m);
    free(room);
    return room;
}

bool mod_from_roots(word p, Words out, Words x) { return fraction_part(p, out, false, x, x.at); }

bool mod_numerator(word p, Words out, Words x, Words c)
{
    return fraction_part(p, out, true, x, c.at);
}

bool mod_convolve(Path path, word p, Words out, Words a, Words b, size_t start)
{
    Modulus m = modulus_of(p);
    if (lesser(out.length, lesser(a.length, b.length)) < 64) { /* transforms do not pay yet */
        for (size_t k = 0; k < out.length; k++)
            out.at[k] = lift_twice(settled(with_coefficient((Total){0}, a, b, start + k), m), m);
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
