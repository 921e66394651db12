/* The vector layer in plain GNU C, for any processor. */
#ifndef EMTB_ENGINE_VECTOR_PORTABLE_H
#define EMTB_ENGINE_VECTOR_PORTABLE_H

#define VECTOR_BYTES 16
#define LOOKS_UP_BYTEWISE
#include "engine/vector/vector.h"

INLINE vec vec_shift_up(vec below, vec x, unsigned count)
{
    return x << count | (vec){below[1], x[0]} >> (64 - count);
}

INLINE vec vec_shift_down(vec x, vec above, unsigned count)
{
    return x >> count | (vec){x[1], above[0]} << (64 - count);
}

INLINE vec vec_add(vec a, vec b, unsigned *carry)
{
    vec sum = a + b;
    for (size_t w = 0; w < VECTOR_WORDS; w++) {
        const bool overflowed = sum[w] < a[w];
        sum[w] += *carry;
        *carry = overflowed | (sum[w] < *carry);
    }
    return sum;
}

INLINE vec vec_count_bits(vec x)
{
    return (vec){count_bits(x[0]), count_bits(x[1])};
}

INLINE bool vec_any(vec x)
{
    return (x[0] | x[1]) != 0;
}

INLINE bytes bytes_load_part(const uint8_t *from, size_t count)
{
    bytes x = {0};
    memcpy(&x, from, smaller(count, VECTOR_BYTES));
    return x;
}

/* The multiplication gathers the top bits of a word's bytes in its top byte. */
INLINE uint64_t mask_high(bytes x)
{
    const vec tops = (vec)(x & 128);
    const uint64_t gather = 0x0002040810204081;
    return (tops[0] * gather) >> 56 | (tops[1] * gather) >> 56 << 8;
}

INLINE uint64_t mask_equal(bytes x, bytes y)
{
    return mask_high((bytes)(x == y));
}

INLINE uint64_t mask_in_range(bytes x, uint8_t first, uint8_t span)
{
    return mask_high((bytes)(x - first <= span));
}

INLINE bytes look_up_each(bytes x, const uint8_t *table)
{
    uint64_t low = 0;
    uint64_t high = 0;
#pragma GCC unroll 8
    for (size_t i = 0; i < 8; i++) {
        low |= (uint64_t)table[x[i]] << (8 * i);
        high |= (uint64_t)table[x[8 + i]] << (8 * i);
    }
    return (bytes)(vec){low, high};
}

INLINE uint64_t mask_in_ascii_class(bytes x, const struct byte_class *class)
{
    return mask_high(look_up_each(x, class->table) & ~x);
}

INLINE uint64_t mask_in_class(bytes x, const struct byte_class *class)
{
    return mask_high(look_up_each(x, class->table));
}

INLINE bytes bytes_probe(bytes x, const struct probe *probe)
{
    return look_up_each(bytes_min(x - probe->window_start, bytes_all(127)), probe->window);
}

INLINE bytes bytes_probe_low(bytes x, const struct probe *probe)
{
    return bytes_probe(x, probe);
}

INLINE bytes bytes_look_up(bytes x, const uint8_t table[static 64])
{
    return look_up_each(x & 63, table);
}

INLINE bytes bytes_min(bytes x, bytes y)
{
    return y ^ ((x ^ y) & (bytes)(x < y));
}

INLINE bytes bytes_by_nibble(bytes x, const uint8_t table[static 16])
{
    return look_up_each(x & 15, table);
}

INLINE bytes bytes_where_equal(bytes x, bytes y, bytes if_equal, bytes otherwise)
{
    const bytes equal = (bytes)(x == y);
    return (if_equal & equal) | (otherwise & ~equal);
}

INLINE bytes bytes_reverse(bytes x)
{
    return (bytes)(vec){__builtin_bswap64(((vec)x)[1]), __builtin_bswap64(((vec)x)[0])};
}

INLINE bytes bytes_select(uint64_t mask, bytes if_set, bytes if_clear)
{
    const uint64_t ones = 0x0101010101010101;
    const bytes holder = (bytes)(vec){(mask & 255) * ones, (mask >> 8 & 255) * ones};
    const bytes clear = (bytes)((holder & (bytes)vec_all(0x8040201008040201)) == 0);
    return (if_set & ~clear) | (if_clear & clear);
}

INLINE void bytes_pack(uint8_t *to, bytes x, uint64_t mask)
{
    for (size_t i = 0; i < VECTOR_BYTES; i++) {
        *to = x[i];
        to += mask >> i & 1;
    }
}

#endif
