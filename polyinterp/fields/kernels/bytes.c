/* Combinations of rows over GF(2^m). A row may be secret: no branch and no memory address depends
   on it. */
#include "kernels.h"

#include <string.h>

/* total += c * row for m <= 8, given products[b] = c * b for every byte b. Multiplication by c is
   linear, so each bit of a byte contributes its own product. */
static void add_multiple_portable(const uint8_t products[256], const uint8_t *restrict row,
                                  uint8_t *restrict total, size_t length)
{
    uint8_t of_bit[8];
    for (int bit = 0; bit < 8; bit++)
        of_bit[bit] = products[1 << bit];
    for (size_t i = 0; i < length; i++) {
        uint8_t sum = total[i];
        for (int bit = 0; bit < 8; bit++)
            sum ^= of_bit[bit] & (uint8_t)-(row[i] >> bit & 1);
        total[i] = sum;
    }
}

#ifdef HAS_X86_PATHS
#include <immintrin.h>

/* Here and with NEON, the 16 products of each half of a byte sit in a register, and a shuffle
   picks among them. */
FOR_AVX2 static size_t add_multiple_avx2(const uint8_t products[256], const uint8_t *row,
                                         uint8_t *total, size_t length)
{
    uint8_t of_high[16];
    for (int half = 0; half < 16; half++)
        of_high[half] = products[half << 4];
    __m256i low = _mm256_broadcastsi128_si256(_mm_loadu_si128((const void *)products));
    __m256i high = _mm256_broadcastsi128_si256(_mm_loadu_si128((const void *)of_high));
    __m256i mask = _mm256_set1_epi8(15);
    size_t done = 0;
    for (; done + 32 <= length; done += 32) {
        __m256i bytes = _mm256_loadu_si256((const void *)(row + done));
        __m256i sum = _mm256_loadu_si256((const void *)(total + done));
        sum ^= _mm256_shuffle_epi8(low, bytes & mask);
        sum ^= _mm256_shuffle_epi8(high, _mm256_srli_epi16(bytes, 4) & mask);
        _mm256_storeu_si256((void *)(total + done), sum);
    }
    return done;
}
#endif

#ifdef HAS_NEON_PATH
#include <arm_neon.h>

static size_t add_multiple_neon(const uint8_t products[256], const uint8_t *row, uint8_t *total,
                                size_t length)
{
    uint8_t of_high[16];
    for (int half = 0; half < 16; half++)
        of_high[half] = products[half << 4];
    uint8x16_t low = vld1q_u8(products), high = vld1q_u8(of_high), mask = vdupq_n_u8(15);
    size_t done = 0;
    for (; done + 16 <= length; done += 16) {
        uint8x16_t bytes = vld1q_u8(row + done), sum = vld1q_u8(total + done);
        sum ^= vqtbl1q_u8(low, bytes & mask) ^ vqtbl1q_u8(high, vshrq_n_u8(bytes, 4));
        vst1q_u8(total + done, sum);
    }
    return done;
}
#endif

void add_multiple(Path path, const uint8_t products[256], const uint8_t *row, uint8_t *total,
                  size_t length)
{
    size_t done = 0;
#ifdef HAS_X86_PATHS
    if (path != PORTABLE) /* memory sets the pace, so wider vectors would gain nothing */
        done = add_multiple_avx2(products, row, total, length);
#elif defined(HAS_NEON_PATH)
    if (path == NEON)
        done = add_multiple_neon(products, row, total, length);
#endif
    (void)path;
    add_multiple_portable(products, row + done, total + done, length - done);
}

/* For any m up to 64. Bit b of a weight asks for z^b times its row. So the 16 sums that four bits
   can ask for are tabulated, and serve every result. */
enum { NIBBLES = 16 }; /* in a word */
#define EACH_WORD _Pragma("GCC unroll 1") for (int w = 0; w < STRIP / 8; w++) /* as vectors */

INLINE void tabulate(Lanes job, size_t first_row, size_t start, Strip tables[NIBBLES][16])
{
    word ones = UINT64_MAX / (UINT64_MAX >> (64 - job.lane)), low = job.low * ones;
    word tops = ones << (job.degree - 1);
    for (size_t k = first_row, nibble = 0; nibble < NIBBLES; k++) {
        Strip power = {0};
        if (k < job.count)
            memcpy(power, job.rows + k * job.width + start, lesser(job.width - start, STRIP));
        for (size_t left = job.lane / 4; left; left--, nibble++) {
            EACH_WORD tables[nibble][0][w] = 0;
            for (int bit = 1; bit < 16; bit *= 2) {
                for (int j = 0; j < bit; j++)
                    EACH_WORD tables[nibble][bit + j][w] = tables[nibble][j][w] ^ power[w];
                EACH_WORD {
                    word top = power[w] & tops, overflows = (top << 1) - (top >> (job.degree - 1));
                    power[w] = (power[w] ^ top) << 1 ^ (overflows & low);
                }
            }
        }
    }
}

INLINE void combine_by_tables(Lanes job, size_t start, Strip *restrict sums)
{
    _Alignas(STRIP) Strip tables[NIBBLES][16];
    memset(sums, 0, job.results * STRIP);
    for (size_t k = 0; k < job.count; k += 64 / job.lane) {
        tabulate(job, k, start, tables);
        for (size_t i = 0; i < job.results; i++) {
            word bits = *job.weights++;
            EACH_WORD {
                word total = sums[i][w];
                _Pragma("GCC unroll 16") for (int nibble = 0; nibble < NIBBLES; nibble++)
                    total ^= tables[nibble][bits >> 4 * nibble & 15][w];
                sums[i][w] = total;
            }
        }
    }
}

FOR_EACH_PATH(void, combine_strip, (Lanes job, size_t start, Strip *sums),
              combine_by_tables(job, start, sums))

void combine_strip(Path path, Lanes job, size_t start, Strip *sums)
{
    ON(path, combine_strip)(job, start, sums);
}
