/* Bulk operations on doubles. */
#include <math.h>
#include <string.h>

#include "kernels.h"

#define SUMMED_TOGETHER 32      /* rounding errors grow more slowly in a sum of short sums */
#define MULTIPLIED_TOGETHER 512 /* mantissas below 2, whose product cannot overflow */
#define PLAIN_PRODUCT_NODES 256 /* a longer product would crawl through the subnormals */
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

void difference_products(Path path, Points points, const int64_t *skip, double *mantissa,
                         int64_t *exponent)
{
    ON(path, difference_products)(points, skip, mantissa, exponent);
}

/* out[s][k] is the product of x[s + k] - x[s + j] over j != k. Node i is number k of window i - k,
   and takes one running product of the differences behind it, and one of those ahead. */
void window_products(const double *x, size_t length, size_t width, double *out)
{
    size_t count = length - width + 1;
    for (size_t i = 0; i < length; i++) {
        size_t first = i < count ? 0 : i - count + 1, last = lesser(i, width - 1);
        double behind = 1, ahead = 1;
        for (size_t k = 0; k <= last; k++) {
            behind *= k ? x[i] - x[i - k] : 1;
            if (k >= first)
                out[(i - k) * width + k] = behind;
        }
        for (size_t k = width; k-- > first;) {
            ahead *= k + 1 < width ? x[i] - x[i + width - 1 - k] : 1;
            if (k <= last)
                out[(i - k) * width + k] *= ahead;
        }
    }
}

/* For each point, the number of nodes that are not greater. Points often come in order, so the
   search starts from the last answer. */
void locate(const double *ascending, size_t length, const double *t, size_t count, int64_t *out)
{
    size_t found = 0;
    for (size_t i = 0; i < count; i++) {
        if (found < length && ascending[found] <= t[i])
            found++;
        if ((found < length && ascending[found] <= t[i]) || (found && ascending[found - 1] > t[i])) {
            found = 0;
            for (size_t span = length; span > 1; span -= span / 2)
                found += ascending[found + span / 2 - 1] <= t[i] ? span / 2 : 0;
            found += ascending[found] <= t[i];
        }
        out[i] = (int64_t)found;
    }
}
