/* The vector layer on AVX-512 with VBMI2 and GFNI: Ice Lake, Zen 4 and later. */
#ifndef EMTB_ENGINE_VECTOR_AVX512_H
#define EMTB_ENGINE_VECTOR_AVX512_H

#include <immintrin.h>

#define VECTOR_BYTES 64
#include "engine/vector/vector.h"

INLINE vec vec_shift_up(vec below, vec x, unsigned count)
{
    const __m512i lower_words = _mm512_alignr_epi64((__m512i)x, (__m512i)below, 7);
    return (vec)_mm512_shldv_epi64((__m512i)x, lower_words, (__m512i)vec_all(count));
}

INLINE vec vec_shift_down(vec x, vec above, unsigned count)
{
    const __m512i higher_words = _mm512_alignr_epi64((__m512i)above, (__m512i)x, 1);
    return (vec)_mm512_shrdv_epi64((__m512i)x, higher_words, (__m512i)vec_all(count));
}

INLINE vec vec_add(vec a, vec b, unsigned *carry)
{
    const __m512i sum = (__m512i)(a + b);
    const __m512i ones = _mm512_set1_epi64(-1);
    const unsigned entered =
        ripple(_mm512_cmplt_epu64_mask(sum, (__m512i)a), _mm512_cmpeq_epi64_mask(sum, ones), carry);
    return (vec)_mm512_mask_sub_epi64(sum, (__mmask8)entered, sum, ones);
}

INLINE vec vec_count_bits(vec x)
{
    return (vec)_mm512_popcnt_epi64((__m512i)x);
}

INLINE bool vec_any(vec x)
{
    return _mm512_test_epi64_mask((__m512i)x, (__m512i)x) != 0;
}

INLINE bytes bytes_load_part(const uint8_t *from, size_t count)
{
    return (bytes)_mm512_maskz_loadu_epi8(bits_below(count), from);
}

INLINE uint64_t mask_high(bytes x)
{
    return _mm512_movepi8_mask((__m512i)x);
}

INLINE uint64_t mask_equal(bytes x, bytes y)
{
    return _mm512_cmpeq_epi8_mask((__m512i)x, (__m512i)y);
}

INLINE uint64_t mask_in_range(bytes x, uint8_t first, uint8_t span)
{
    return _mm512_cmple_epu8_mask((__m512i)(x - first), (__m512i)bytes_all(span));
}

INLINE bytes look_up_seven_bits(bytes x, const uint8_t table[static 128])
{
    return (bytes)_mm512_permutex2var_epi8((__m512i)bytes_load(table), (__m512i)x,
                                           (__m512i)bytes_load(table + 64));
}

/* A member's entry is 128, so the one comparison also leaves out the high bytes. */
INLINE uint64_t mask_in_ascii_class(bytes x, const struct byte_class *class)
{
    return _mm512_cmplt_epu8_mask((__m512i)x, (__m512i)look_up_seven_bits(x, class->table));
}

INLINE uint64_t mask_in_class(bytes x, const struct byte_class *class)
{
    return mask_high((~x & look_up_seven_bits(x, class->table)) |
                     (x & look_up_seven_bits(x, class->table + 128)));
}

INLINE bytes at_most_127(bytes x)
{
    return bytes_min(x, bytes_all(127));
}

INLINE bytes bytes_probe(bytes x, const struct probe *probe)
{
    return look_up_seven_bits(at_most_127(x - probe->window_start), probe->window);
}

INLINE bytes bytes_probe_low(bytes x, const struct probe *probe)
{
    return (bytes)_mm512_permutexvar_epi8((__m512i)x, (__m512i)bytes_load(probe->by_low_six));
}

INLINE bytes bytes_look_up(bytes x, const uint8_t table[static 64])
{
    return (bytes)_mm512_permutexvar_epi8((__m512i)x, (__m512i)bytes_load(table));
}

INLINE bytes bytes_min(bytes x, bytes y)
{
    return (bytes)_mm512_min_epu8((__m512i)x, (__m512i)y);
}

INLINE bytes bytes_by_nibble(bytes x, const uint8_t table[static 16])
{
    return (bytes)_mm512_shuffle_epi8(_mm512_broadcast_i32x4(_mm_loadu_si128((const void *)table)),
                                      (__m512i)x);
}

INLINE bytes bytes_where_equal(bytes x, bytes y, bytes if_equal, bytes otherwise)
{
    return (bytes)_mm512_mask_blend_epi8(mask_equal(x, y), (__m512i)otherwise, (__m512i)if_equal);
}

INLINE bytes bytes_reverse(bytes x)
{
    const vec order = 0x0001020304050607 + (vec){7, 6, 5, 4, 3, 2, 1, 0} * 0x0808080808080808;
    return (bytes)_mm512_permutexvar_epi8((__m512i)order, (__m512i)x);
}

INLINE bytes bytes_select(uint64_t mask, bytes if_set, bytes if_clear)
{
    return (bytes)_mm512_mask_blend_epi8(mask, (__m512i)if_clear, (__m512i)if_set);
}

/* Compressing straight to memory is microcoded on Zen 4. */
INLINE void bytes_pack(uint8_t *to, bytes x, uint64_t mask)
{
    _mm512_storeu_si512(to, _mm512_mask_compress_epi8((__m512i)x, mask, (__m512i)x));
}

#define CLASSIFIES_EIGHT

/* Byte c of each word gets bit c of that word's eight bytes. */
INLINE __m512i transpose_bits(bytes x)
{
    const __m512i units = (__m512i)vec_all(0x8040201008040201);
    const __m512i mirrored = _mm512_gf2p8affine_epi64_epi8(units, (__m512i)x, 0);
    return _mm512_gf2p8affine_epi64_epi8(mirrored, units, 0);
}

/* A transposition, which costs as much as two or three masks do. */
INLINE void classify_eight(const uint8_t *text, const uint8_t table[static 256], bool whole,
                           vec out[static 8])
{
    __m512i bits[8];
#pragma GCC unroll 8
    for (size_t v = 0; v < 8; v++) {
        const bytes x = bytes_load(text + 64 * v);
        bits[v] =
            transpose_bits(whole ? bytes_select(mask_high(x), look_up_seven_bits(x, table + 128),
                                                look_up_seven_bits(x, table))
                                 : look_up_seven_bits(at_most_127(x), table));
    }
    /* Quarter c of a pair holds two words of class c; the quarters are then transposed. */
    const bytes first_four = (bytes)(vec_all(0x3830282018100800) +
                                     (vec){0, 64, 1, 65, 2, 66, 3, 67} * 0x0101010101010101);
#pragma GCC unroll 2
    for (size_t c = 0; c < 8; c += 4) {
        __m512i pairs[4];
#pragma GCC unroll 4
        for (size_t p = 0; p < 4; p++)
            pairs[p] = _mm512_permutex2var_epi8(bits[2 * p], (__m512i)(first_four + (uint8_t)c),
                                                bits[2 * p + 1]);
        const __m512i early_low = _mm512_shuffle_i64x2(pairs[0], pairs[1], 0x44);
        const __m512i early_high = _mm512_shuffle_i64x2(pairs[0], pairs[1], 0xEE);
        const __m512i late_low = _mm512_shuffle_i64x2(pairs[2], pairs[3], 0x44);
        const __m512i late_high = _mm512_shuffle_i64x2(pairs[2], pairs[3], 0xEE);
        out[c] = (vec)_mm512_shuffle_i64x2(early_low, late_low, 0x88);
        out[c + 1] = (vec)_mm512_shuffle_i64x2(early_low, late_low, 0xDD);
        out[c + 2] = (vec)_mm512_shuffle_i64x2(early_high, late_high, 0x88);
        out[c + 3] = (vec)_mm512_shuffle_i64x2(early_high, late_high, 0xDD);
    }
}

#endif
