/* Bulk operations on doubles. */
#include <fenv.h>
#include <math.h>
#include <string.h>

#include "kernels.h"

#define SUMMED_TOGETHER 32      /* rounding errors grow more slowly in a sum of short sums */
#define MULTIPLIED_TOGETHER 512 /* mantissas below 2, whose product cannot overflow */
#define PLAIN_PRODUCT_NODES 256 /* a longer product would crawl through the subnormals */
#define SEARCHED_TOGETHER 8
#define MOST_STEPS 4
#define MOST_WRONG_GUESSES 16
#define BIAS UINT64_C(1023)
#define ONE (BIAS << 52)
#define EXPONENT (UINT64_C(2047) << 52)

#define AT(set, j) (set).first[(j) * (set).step]

static inline Sets set_of(Sets sets, Points points, size_t i)
{
    sets.first += (points.which ? points.which[i] : 0) * sets.row_step;
    return sets;
}

/* How many points from i on, up to `lanes`, have the same nodes. */
static inline size_t run_length(Points points, size_t i, size_t lanes)
{
    size_t most = lesser(lanes, points.count - i), run = 1, same = 1;
    if (!points.which)
        return most;
    for (size_t lane = 1; lane < most; lane++) {
        same &= points.which[i + lane] == points.which[i];
        run += same;
    }
    return run;
}

/* One product, for factors whose exponent cannot be read from their bits. */
static void careful_product(Points points, size_t i, int64_t skip, double *mantissa,
                            int64_t *exponent)
{
    Sets x = set_of(points.nodes, points, i);
    mantissa[i] = 1;
    exponent[i] = 0;
    for (size_t j = 0; j < points.width; j++) {
        int power = 0, carry = 0;
        double factor = (int64_t)j == skip ? 1 : points.t[i] - AT(x, j);
        mantissa[i] = frexp(mantissa[i] * frexp(factor, &power), &carry);
        exponent[i] += power + carry;
    }
}

#define LANES 2
#define TARGET
#define NAMED(name) name##_portable
#include "reals_lanes.h"

#ifdef HAS_X86_PATHS
#define LANES 4
#define TARGET FOR_AVX2
#define NAMED(name) name##_avx2
#include "reals_lanes.h"

#define LANES 8
#define TARGET FOR_AVX512
#define NAMED(name) name##_avx512
#include "reals_lanes.h"
#endif

void cauchy_sums(Path path, Points points, Sets weights, Sets values, Sums out)
{
    ON(path, cauchy_sums)(points, weights, values, out);
}

/* The sums of |a| become the Lebesgue function, and where it is not small the divisor becomes
   1 / M(t). It is NaN where a sum left the bounds. */
void choose_divisors(Path path, Bounds bounds, size_t count, Sums sums)
{
    ON(path, choose_divisors)(bounds, count, sums);
}

/* A numerator and a divisor for the value at one point. The first is NaN beyond the bounds. */
void stable_sums(Bounds bounds, size_t n, const double *x, const double *w, const double *y,
                 double t, double out[2])
{
    double size, product;
    cauchy_sums(PORTABLE, (Points){1, n, &t, NULL, {x, 0, 1}}, (Sets){w, 0, 1}, (Sets){y, 0, 1},
                (Sums){&out[0], &out[1], &size, &product});
    if (bounds.least < size && size < bounds.greatest && out[1]) {
        double lebesgue = bounds.for_product ? size * fabs(product) : size / fabs(out[1]);
        if (lebesgue <= bounds.for_sum)
            return;
        out[1] = 1 / product;
        if (lebesgue < bounds.for_product && fabs(out[0]) > bounds.least)
            return;
    }
    out[0] = NAN;
    out[1] = 1;
    for (size_t k = 0; k < n; k++)
        if (x[k] == t)
            out[0] = y[k];
}

void difference_products(Path path, Points points, const int64_t *skip, double *mantissa,
                         int64_t *exponent)
{
    ON(path, difference_products)(points, skip, mantissa, exponent);
}

INLINE void forms_of_size(Forms f, ptrdiff_t a_width, ptrdiff_t b_width, ptrdiff_t columns,
                          double *restrict out)
{
    for (ptrdiff_t i = 0; i < f.count; i++) {
        const double *a = f.a.first + i * f.a.row_step, *b = f.b.first + i * f.b.row_step;
        for (ptrdiff_t column = 0; column < columns; column++) {
            const double *block = f.table + f.firsts[i] * columns + column;
            double total = 0;
            for (ptrdiff_t j = 0; j < a_width; j++) {
                double sum = 0;
                for (ptrdiff_t k = 0; k < b_width; k++)
                    sum += b[k * f.b.step] * block[f.offsets[j * b_width + k] * columns];
                total += a[j * f.a.step] * sum;
            }
            *out++ = total;
        }
    }
}

/* Whether no step overflowed or underflowed. Every path runs these same lines. */
bool bilinear_forms(Forms f, double *out)
{
    feclearexcept(OUT_OF_RANGE);
    if (f.a_width == 4 && f.b_width == 4 && f.columns == 1) /* a bicubic is unrolled */
        forms_of_size(f, 4, 4, 1, out);
    else
        forms_of_size(f, f.a_width, f.b_width, f.columns, out);
    return !fetestexcept(OUT_OF_RANGE);
}

/* The answers for evenly spaced nodes, and whether they are right for these. */
INLINE bool guess(const double *ascending, size_t length, const double *t, size_t count,
                  int64_t *out)
{
    int64_t last = (int64_t)length - 1;
    double rate = (double)last / (ascending[last] - ascending[0]);
    bool are_right = true;
    for (size_t i = 0; i < count; i++) {
        double place = (t[i] - ascending[0]) * rate;
        int64_t k = place > 0 ? place < last - 1 ? (int64_t)place : last - 1 : 0;
        bool has_reached = ascending[k] <= t[i], has_passed = ascending[k + 1] <= t[i];
        are_right &= (has_reached | (k == 0)) & (!has_passed | (k + 1 == last));
        out[i] = k + has_reached + has_passed;
    }
    return are_right;
}

/* The searches run in step, so that none waits for its own last comparison. */
INLINE void search(const double *ascending, size_t length, const double *t, size_t count,
                   int64_t *out)
{
    size_t found[SEARCHED_TOGETHER] = {0};
    for (size_t span = length; span > 1; span -= span / 2)
        for (size_t i = 0; i < count; i++)
            found[i] += span / 2 & -(size_t)(ascending[found[i] + span / 2 - 1] <= t[i]);
    for (size_t i = 0; i < count; i++)
        out[i] = (int64_t)found[i] + (ascending[found[i]] <= t[i]);
}

/* The answers if these points lie among the few nodes from `from` on, and whether they do. */
INLINE bool count_on(const double *ascending, size_t from, const double *t, int64_t *out)
{
    typedef double two __attribute__((vector_size(16), aligned(8), may_alias));
    typedef int64_t counts __attribute__((vector_size(16), aligned(8), may_alias));
    counts are_within = {-1, -1};
    for (size_t i = 0; i < SEARCHED_TOGETHER; i += 2) {
        two points = *(const two *)(t + i);
        counts found = {(int64_t)from, (int64_t)from};
        for (size_t step = 0; step < MOST_STEPS; step++)
            found -= (counts)(points >= ascending[from + step]);
        are_within &= (counts)(points >= ascending[from - 1]);
        are_within &= (counts)(points < ascending[from + MOST_STEPS]);
        *(counts *)(out + i) = found;
    }
    return are_within[0] & are_within[1];
}

/* For each point, the number of nodes that are not greater. Points often come in order, and nodes
   in even steps, so the last answer and a guess are tried before a search. */
void locate(const double *ascending, size_t length, const double *t, size_t count, int64_t *out)
{
    int trust = length > 1 ? MOST_WRONG_GUESSES : 0;
    size_t next_try = 0;
    for (size_t found = 0, i = 0, taken; i < count; i += taken, found = (size_t)out[i - 1]) {
        taken = SEARCHED_TOGETHER;
        if (i >= next_try && count - i >= taken && found && found + MOST_STEPS < length) {
            if (count_on(ascending, found, t + i, out + i))
                continue;
            next_try = i + taken;
        }
        taken = 1;
        for (int step = 0; step < MOST_STEPS && found < length && ascending[found] <= t[i]; step++)
            found++;
        if (!(found < length && ascending[found] <= t[i]) && !(found && ascending[found - 1] > t[i]))
            out[i] = (int64_t)found;
        else if (count - i < SEARCHED_TOGETHER)
            search(ascending, length, t + i, 1, out + i);
        else {
            taken = SEARCHED_TOGETHER;
            if (!trust || !guess(ascending, length, t + i, taken, out + i)) {
                trust -= trust > 0;
                search(ascending, length, t + i, taken, out + i);
            }
        }
    }
}
