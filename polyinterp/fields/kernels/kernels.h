/* The kernels, free of Python. */
#pragma once
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "paths.h"

#define OUT_OF_RANGE (FE_OVERFLOW | FE_UNDERFLOW | FE_INVALID)

typedef uint64_t word;
typedef struct {
    word *at;
    size_t length;
} Words;

static inline size_t lesser(size_t a, size_t b) { return a < b ? a : b; }
static inline size_t bit_length(word a) { return a ? 64 - (size_t)__builtin_clzll(a) : 0; }

/* reals.c */

/* Sets of numbers, one to a row. Steps count doubles, and rows may overlap. */
typedef struct {
    const double *first;
    ptrdiff_t row_step, step;
} Sets;

/* Points, each with its own set of `width` nodes: row which[i], or row 0 if `which` is NULL. */
typedef struct {
    size_t count, width;
    const double *t;
    const int64_t *which;
    Sets nodes;
} Points;

/* With a = w / (t - x): the sums of a y, of a and of |a|, and the plain product of the t - x. */
typedef struct {
    double *numerator, *denominator, *size, *product;
} Sums;

/* On the sum of |a|; and on the Lebesgue function, for a divisor that is a sum and one that is a
   product. The last is 0 if the product may leave the doubles. */
typedef struct {
    double least, greatest, for_sum, for_product;
} Bounds;

/* For each of `count` points, a weight from a and one from b for each row of its own block. The
   block's row (j, k) is row firsts[i] + offsets[j * b_width + k] of the table. */
typedef struct {
    ptrdiff_t count, a_width, b_width, columns;
    Sets a, b;
    const double *table;
    const int64_t *firsts, *offsets;
} Forms;

bool bilinear_forms(Forms, double *out);
void stable_sums(Bounds, size_t n, const double *x, const double *w, const double *y, double t,
                 double out[2]);
void cauchy_sums(Path, Points, Sets weights, Sets values, Sums);
void choose_divisors(Path, Bounds, size_t count, Sums);
void difference_products(Path, Points, const int64_t *skip, double *mantissa, int64_t *exponent);
void locate(const double *ascending, size_t length, const double *t, size_t count, int64_t *out);

/* pairs.c */

/* out = matrix @ y. An entry of the matrix is two doubles, whose sum has 106 bits. */
typedef struct {
    size_t rows, terms, columns;
    const double *matrix, *y;
    double *restrict out;
    int64_t *restrict is_doubtful; /* set for a column with a result that may be an ulp off */
} Pairs;

bool combine_pairs(Path, Pairs); /* false if a step left the range of doubles */

/* far_field.c */

#define FAR_TERMS 24
#define FAR_PADDING 16 /* numbers after the nodes, weights and values, that are read and not used */

/* An interval with its near nodes, and the series of the others' sums. That of |a| is rough. */
typedef struct {
    double middle, radius;
    uint64_t first, stop;
    double of_y[FAR_TERMS], of_one[FAR_TERMS], size[4];
} Leaf;

/* The nodes and the leaves ascend. Cells of one width, from the origin on, each name a leaf. */
typedef struct {
    size_t nodes, leaf_count, cell_count;
    const double *x, *w, *y;
    Leaf *leaves;
    const int64_t *cells;
    double origin, cells_in_one;
} FarField;

void prepare_far_fields(void);
size_t grow_far_field(Path, FarField, double middle, double radius); /* 0 if leaves run out */
void far_field_sums(Path, FarField, const double *t, size_t count, Sums);

/* bytes.c */

void add_multiple(Path, const uint8_t products[256], const uint8_t *row, uint8_t *total,
                  size_t length);

#define STRIP 64 /* bytes of each row that are combined at once */
typedef word Strip[STRIP / 8];

/* Over GF(2^degree), with each element in a lane of 8 to 64 bits. `low` is the modulus without its
   top bit. Word k of result i's weights is weights[k * results + i], and its spare lanes are 0. */
typedef struct {
    size_t degree, lane, count, results, width; /* count rows, of width bytes */
    word low;
    const word *weights;
    const uint8_t *rows;
} Lanes;

void combine_strip(Path, Lanes, size_t start, Strip *sums); /* one for each result */

/* modular.c, for an odd prime p of one word. False means no memory, or no inverse. */

void mod_add(word p, Words out, Words a, Words b, bool subtracts);
void mod_multiply(word p, Words out, Words a, Words b);
void mod_running_products(word p, Words out, Words a);
void mod_butterflies(word p, Words out, Words a, Words w);
bool mod_reciprocals(word p, Words out, Words a);
void mod_difference_products(word p, Words out, Words t, Words x, bool skips_own);
void mod_cauchy_sums(word p, Words out, Words t, Words x, const word *w, const word *y);
void mod_values(word p, Words out, Words t, Words coefficients);
bool mod_from_roots(word p, Words out, Words x);
bool mod_numerator(word p, Words out, Words x, Words c);
bool mod_convolve(Path, word p, Words out, Words a, Words b, size_t start);

/* long_modular.c, for longer primes */

#define MOST_LIMBS 9
#define LONGEST_PRIME 544 /* in bits: the transforms have primes enough for no more */

typedef struct {
    size_t limbs;
    const word *p, *r_squared;
    word inverse; /* of p modulo 2^64 */
} LongModulus;

LongModulus long_modulus_of(Words p_and_r_squared);
void long_add(LongModulus, Words out, Words a, Words b, bool subtracts);
void long_multiply(LongModulus, Words out, Words a, Words b);
void long_running_products(LongModulus, Words out, Words a);
bool long_reciprocals(LongModulus, Words out, Words a);
void long_butterflies(LongModulus, Words out, Words a, Words w);
void long_values(LongModulus, Words out, Words t, Words coefficients);
void long_from_roots(LongModulus, Words out, Words negated_x);
bool long_numerator(LongModulus, Words out, Words negated_x, Words c);
bool long_convolve(Path, LongModulus, Words out, Words a, Words b, size_t start);

/* ntt.c */

#define MOST_PRIMES 24

typedef struct {
    Words a, b; /* their lengths count coefficients, of `limbs` words each */
    size_t limbs, start, count;
    int primes;
    double *digits; /* a row of `count` for each prime: d0 + q0 (d1 + q1 (d2 + ...)); to be freed */
} Product;

void prepare_transforms(void);
word transform_prime(int i);
bool product_digits(Path, Product *, size_t bits);
