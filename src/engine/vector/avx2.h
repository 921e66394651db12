/* The vector layer on AVX2 with BMI2. */
#ifndef EMTB_ENGINE_VECTOR_AVX2_H
#define EMTB_ENGINE_VECTOR_AVX2_H

#include <immintrin.h>

#define VECTOR_BYTES 32
#include "engine/vector/vector.h"

INLINE vec vec_shift_up(vec below, vec x, unsigned count)
{
    const __m256i halves = _mm256_permute2x128_si256((__m256i)below, (__m256i)x, 0x21);
    const vec lower_words = (vec)_mm256_alignr_epi8((__m256i)x, halves, 8);
    return x << vec_all(count) | lower_words >> vec_all(64 - count);
}

INLINE unsigned top_bits(vec x)
{
    return (unsigned)_mm256_movemask_pd((__m256d)x);
}

INLINE vec vec_shift_down(vec x, vec above, unsigned count)
{
    const __m256i halves = _mm256_permute2x128_si256((__m256i)x, (__m256i)above, 0x21);
    const vec higher_words = (vec)_mm256_alignr_epi8(halves, (__m256i)x, 8);
    return x >> vec_all(count) | higher_words << vec_all(64 - count);
}

/* For each mask of four bits, those bits as words. */
#define CARRIES(m)                                                                                 \
    {                                                                                              \
        (m) & 1, (m) >> 1 & 1, (m) >> 2 & 1, (m) >> 3                                              \
    }
#define CARRIES_4(m) CARRIES(m), CARRIES((m) + 1), CARRIES((m) + 2), CARRIES((m) + 3)

INLINE vec vec_add(vec a, vec b, unsigned *carry)
{
    static const vec carries[16] = {CARRIES_4(0), CARRIES_4(4), CARRIES_4(8), CARRIES_4(12)};
    const vec sum = a + b;
    return sum +
           carries[ripple(top_bits(a | (b & ~sum)), top_bits((vec)(sum == UINT64_MAX)), carry) %
                   16];
}

INLINE bool vec_any(vec x)
{
    return !_mm256_testz_si256((__m256i)x, (__m256i)x);
}

INLINE bytes bytes_load_part(const uint8_t *from, size_t count)
{
    if (count >= VECTOR_BYTES)
        return bytes_load(from);
    /* Only whole groups of four bytes can be loaded under a mask. */
    uint32_t rest = 0;
    if (count >= sizeof rest) {
        memcpy(&rest, from + count - sizeof rest, sizeof rest);
        rest = rest >> 8 >> (24 - 8 * (count % 4));
    } else {
        for (size_t i = count; i-- > 0;)
            rest = rest << 8 | from[i];
    }
    const __m256i groups = _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7);
    const __m256i whole = _mm256_set1_epi32((int)(count / 4));
    return (bytes)(_mm256_maskload_epi32((const void *)from, _mm256_cmpgt_epi32(whole, groups)) |
                   (_mm256_set1_epi32((int)rest) & _mm256_cmpeq_epi32(whole, groups)));
}

INLINE uint64_t mask_high(bytes x)
{
    return (uint32_t)_mm256_movemask_epi8((__m256i)x);
}

INLINE uint64_t mask_equal(bytes x, bytes y)
{
    return mask_high((bytes)(x == y));
}

/* There is only a signed comparison, so the range is moved to the bottom of the signed bytes. */
INLINE uint64_t mask_in_range(bytes x, uint8_t first, uint8_t span)
{
    const bytes moved = x + (uint8_t)(128 - first);
    return mask_high(
        (bytes)_mm256_cmpgt_epi8((__m256i)bytes_all((uint8_t)(129 + span)), (__m256i)moved));
}

/* The entry at each byte's low four bits, or 0 for a high byte. */
INLINE bytes shuffle(const uint8_t table[static 16], bytes x)
{
    const __m256i twice = _mm256_broadcastsi128_si256(_mm_loadu_si128((const void *)table));
    return (bytes)_mm256_shuffle_epi8(twice, (__m256i)x);
}

INLINE bytes high_nibbles(bytes x)
{
    return (bytes)((vec)x >> 4) & 15;
}

INLINE vec vec_count_bits(vec x)
{
    static const uint8_t in_nibble[16] = {0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4};
    const bytes in_byte =
        shuffle(in_nibble, (bytes)x & 15) + shuffle(in_nibble, high_nibbles((bytes)x));
    return (vec)_mm256_sad_epu8((__m256i)in_byte, _mm256_setzero_si256());
}

INLINE uint64_t mask_in_column(bytes x, bytes column)
{
    const bytes row =
        (bytes)_mm256_shuffle_epi8((__m256i)vec_all(0x8040201008040201), (__m256i)high_nibbles(x));
    return mask_equal(column & row, row);
}

INLINE uint64_t mask_in_ascii_class(bytes x, const struct byte_class *class)
{
    return mask_in_column(x, shuffle(class->columns[0], x));
}

INLINE uint64_t mask_in_class(bytes x, const struct byte_class *class)
{
    return mask_in_column(x, shuffle(class->columns[0], x) | shuffle(class->columns[1], x ^ 128));
}

INLINE bytes bytes_probe(bytes x, const struct probe *probe)
{
    return shuffle(probe->by_low_nibble, x & 15) & shuffle(probe->by_high_nibble, high_nibbles(x));
}

INLINE bytes bytes_probe_low(bytes x, const struct probe *probe)
{
    return shuffle(probe->by_low_nibble, x & 15);
}

INLINE bytes select_by_top_bit(bytes chooser, bytes if_set, bytes if_clear)
{
    return (bytes)_mm256_blendv_epi8((__m256i)if_clear, (__m256i)if_set, (__m256i)chooser);
}

INLINE bytes bytes_look_up(bytes x, const uint8_t table[static 64])
{
    const bytes low = x & 15;
    const bytes bit4 = (bytes)((vec)x << 3);
    return select_by_top_bit(
        (bytes)((vec)x << 2),
        select_by_top_bit(bit4, shuffle(table + 48, low), shuffle(table + 32, low)),
        select_by_top_bit(bit4, shuffle(table + 16, low), shuffle(table, low)));
}

/* Each bit of the mask as a whole byte. */
INLINE bytes widen(uint64_t mask)
{
    const vec ones = vec_all(0x0101010101010101);
    const bytes bit = (bytes)vec_all(0x8040201008040201);
    const bytes holder = (bytes)_mm256_shuffle_epi8(_mm256_set1_epi32((int)mask),
                                                    (__m256i)(ones * (vec){0, 1, 2, 3}));
    return (bytes)((holder & bit) == bit);
}

INLINE bytes bytes_min(bytes x, bytes y)
{
    return (bytes)_mm256_min_epu8((__m256i)x, (__m256i)y);
}

INLINE bytes bytes_by_nibble(bytes x, const uint8_t table[static 16])
{
    return shuffle(table, x);
}

INLINE bytes bytes_where_equal(bytes x, bytes y, bytes if_equal, bytes otherwise)
{
    return select_by_top_bit((bytes)(x == y), if_equal, otherwise);
}

INLINE bytes bytes_reverse(bytes x)
{
    const vec order = {0x08090A0B0C0D0E0F, 0x0001020304050607, 0x08090A0B0C0D0E0F,
                       0x0001020304050607};
    return (bytes)_mm256_permute4x64_epi64(_mm256_shuffle_epi8((__m256i)x, (__m256i)order), 0x4E);
}

INLINE bytes bytes_select(uint64_t mask, bytes if_set, bytes if_clear)
{
    return select_by_top_bit(widen(mask), if_set, if_clear);
}

/* For each mask of eight bits, the indexes of those that are set, a byte each. */
#define PACKED(m, i) ((uint64_t)((m) >> (i)&1) * (i) << 8 * __builtin_popcount((m) % (1 << (i))))
#define PACKING(m)                                                                                 \
    (PACKED(m, 1) | PACKED(m, 2) | PACKED(m, 3) | PACKED(m, 4) | PACKED(m, 5) | PACKED(m, 6) |     \
     PACKED(m, 7))
#define PACKINGS_4(m) PACKING(m), PACKING((m) + 1), PACKING((m) + 2), PACKING((m) + 3)
#define PACKINGS_16(m) PACKINGS_4(m), PACKINGS_4((m) + 4), PACKINGS_4((m) + 8), PACKINGS_4((m) + 12)
#define PACKINGS_64(m)                                                                             \
    PACKINGS_16(m), PACKINGS_16((m) + 16), PACKINGS_16((m) + 32), PACKINGS_16((m) + 48)

INLINE void bytes_pack(uint8_t *to, bytes x, uint64_t mask)
{
    static const uint64_t packings[256] = {PACKINGS_64(0), PACKINGS_64(64), PACKINGS_64(128),
                                           PACKINGS_64(192)};
    const __m128i halves[] = {_mm256_castsi256_si128((__m256i)x),
                              _mm256_extracti128_si256((__m256i)x, 1)};
#pragma GCC unroll 4
    for (size_t w = 0; w < VECTOR_WORDS; w++) {
        const uint8_t part = (uint8_t)(mask >> 8 * w);
        const __m128i word =
            w % 2 ? _mm_unpackhi_epi64(halves[w / 2], halves[w / 2]) : halves[w / 2];
        _mm_storel_epi64((void *)to,
                         _mm_shuffle_epi8(word, _mm_loadl_epi64((const void *)&packings[part])));
        to += count_bits(part);
    }
}

#endif
