/* Products of polynomials modulo a word-size prime: the integer product is found modulo up to
   three primes that have roots of unity, and put together by Garner's method. */
#include <stdlib.h>
#include <string.h>

#include "montgomery.h"

/* Ascending, each 1 modulo 2^32, and between 2^61 and 2^62 so that sums may grow to 4q. */
static const word PRIMES[] = {0x3fffffa000000001, 0x3fffffb400000001, 0x3fffffee00000001};
static const word GENERATORS[] = {3, 19, 3};

static inline word below(word a, word bound) { return a - bound < a ? a - bound : a; }

/* a * w / R, between 0 and 2q. */
static inline word twist(word a, word w, word w_over_q, word q)
{
    return (word)((wide)a * w >> 64) + q - (word)((wide)(a * w_over_q) * q >> 64);
}

/* The first n/2 powers of a lifted n-th root of unity, in bit-reversed order. */
static void fill_roots(word *roots, size_t n, word root, Modulus m)
{
    word squares[64];
    int count = 0;
    for (size_t size = n; size > 2; size /= 2, root = times(root, root, m))
        squares[count++] = root;
    roots[0] = m.r;
    for (size_t known = 1; count--; known *= 2)
        for (size_t i = 0; i < known; i++)
            roots[known + i] = times(roots[i], squares[count], m);
}

static void transform(word *a, size_t n, Words terms, const word *roots, Modulus m)
{
    memcpy(a, terms.at, terms.length * sizeof(word));
    memset(a + terms.length, 0, (n - terms.length) * sizeof(word));
    size_t half = n / 2, blocks = 1;
    if (terms.length <= half) { /* the first pass would add zeros */
        memcpy(a + half, a, half * sizeof(word));
        half /= 2, blocks *= 2;
    }
    for (; half; half /= 2, blocks *= 2)
        for (size_t block = 0; block < blocks; block++) {
            word w = roots[block], w_over_q = w * m.inverse, *low = a + 2 * half * block;
            for (size_t j = 0; j < half; j++) {
                word u = below(low[j], 2 * m.p), v = twist(low[j + half], w, w_over_q, m.p);
                low[j] = u + v;
                low[j + half] = u + 2 * m.p - v;
            }
        }
}

/* Gives n times the coefficients. */
static void transform_back(word *a, size_t n, const word *inverse_roots, Modulus m)
{
    for (size_t half = 1, blocks = n / 2; blocks; half *= 2, blocks /= 2)
        for (size_t block = 0; block < blocks; block++) {
            word w = inverse_roots[block], w_over_q = w * m.inverse, *low = a + 2 * half * block;
            for (size_t j = 0; j < half; j++) {
                word u = low[j], v = low[j + half];
                low[j] = below(u + v, 2 * m.p);
                low[j + half] = twist(u + 2 * m.p - v, w, w_over_q, m.p);
            }
        }
}

/* Coefficients from `start` on of a * b modulo X^n - 1 and one of the PRIMES. */
static void cyclic_product(int prime, Words out, Words a, Words b, size_t start, size_t n,
                           word *scratch)
{
    word q = PRIMES[prime], *left = scratch, *right = scratch + n, *roots = scratch + 2 * n;
    Modulus m = modulus_of(q);
    word root = power(lift(GENERATORS[prime], m), (q - 1) / n, m);
    fill_roots(roots, n, root, m);
    transform(left, n, a, roots, m);
    transform(right, n, b, roots, m);
    for (size_t i = 0; i < n; i++)
        left[i] = times(below(left[i], 2 * q), below(right[i], 2 * q), m);
    fill_roots(roots, n, power(root, n - 1, m), m);
    transform_back(left, n, roots, m);
    word unscale = lift(lift(q - (q - 1) / n, m), m);
    for (size_t k = 0; k < out.length; k++)
        out.at[k] = times(left[start + k], unscale, m);
}

static bool convolve_by_transforms(Modulus m, Words out, Words a, Words b, size_t start, size_t n,
                                   int primes)
{
    word *digits = malloc((primes * out.length + 3 * n) * sizeof(word)), place = m.r;
    if (!digits)
        return false;
    memset(out.at, 0, out.length * sizeof(word));
    for (int i = 0; i < primes; i++) {
        Words digit = {digits + i * out.length, out.length};
        Modulus q = modulus_of(PRIMES[i]);
        cyclic_product(i, digit, a, b, start, n, digits + primes * out.length);
        for (int j = 0; j < i; j++) {
            word inverse = power(lift(PRIMES[j], q), q.p - 2, q);
            for (size_t k = 0; k < out.length; k++)
                digit.at[k] = times(digit.at[k] + q.p - digits[j * out.length + k], inverse, q);
        }
        for (size_t k = 0; k < out.length; k++)
            out.at[k] = plus(out.at[k], times(digit.at[k], place, m), m.p);
        place = times(place, lift(q.p, m), m);
    }
    free(digits);
    return true;
}

static word coefficient(Modulus m, Words a, Words b, size_t k)
{
    wide sum = 0;
    word overflows = 0;
    size_t stop = k < a.length ? k + 1 : a.length;
    for (size_t i = k < b.length ? 0 : k - b.length + 1; i < stop; i++)
        overflows += __builtin_add_overflow(sum, (wide)a.at[i] * b.at[k - i], &sum);
    word high = plus(lift(overflows, m), times((word)(sum >> 64), m.r, m), m.p);
    return lift(reduce((wide)high << 64 | (word)sum, m), m);
}

static int bit_length(word a) { return 64 - __builtin_clzll(a | 1); }

bool mod_convolve(word p, Words out, Words a, Words b, size_t start)
{
    Modulus m = modulus_of(p);
    size_t stop = start + out.length, n = 4;
    a.length = a.length < stop ? a.length : stop;
    b.length = b.length < stop ? b.length : stop;
    /* A cyclic product will do, if what wraps round lands below `start`. */
    while (n < stop || n + start + 1 < a.length + b.length)
        n *= 2;
    size_t shorter = a.length < b.length ? a.length : b.length;
    int primes = (2 * bit_length(p) + bit_length(shorter)) / 62 + 1;
    bool worth_it = shorter * out.length > 3 * primes * n * bit_length(n);
    if (worth_it && primes <= 3)
        return convolve_by_transforms(m, out, a, b, start, n, primes);
    for (size_t k = 0; k < out.length; k++)
        out.at[k] = coefficient(m, a, b, start + k);
    return true;
}
