/* The kernels, free of Python. They need the vector extensions of GCC or Clang. */
#pragma once
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#if defined(__x86_64__)
#define HAS_X86_PATHS 1
#endif

typedef enum { PORTABLE, AVX2, AVX512 } Path;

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

void cauchy_sums(Path, Points, Sets weights, Sets values, double *numerator, double *denominator,
                 double *size);
void difference_products(Path, Points, const int64_t *skip, double *mantissa, int64_t *exponent);
void locate(const double *ascending, size_t length, const double *t, size_t count, int64_t *out);

/* bytes.c */

void add_multiple(Path, const uint8_t products[256], const uint8_t *row, uint8_t *total,
                  size_t length);

/* modular.c and ntt.c, for an odd prime p below 2^63. False means no memory, or no inverse. */

typedef uint64_t word;
typedef struct {
    word *at;
    size_t length;
} Words;

void mod_multiply(word p, Words out, Words a, Words b);
bool mod_reciprocals(word p, Words out, Words a);
void mod_difference_products(word p, Words out, Words t, Words x, const int64_t *skip);
void mod_values(word p, Words out, Words t, Words coefficients);
void mod_from_roots(word p, Words out, Words x);
bool mod_numerator(word p, Words out, Words x, Words c);
bool mod_convolve(word p, Words out, Words a, Words b, size_t start);
