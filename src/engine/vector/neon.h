/* The vector layer on 64-bit ARM. */
#ifndef EMTB_ENGINE_VECTOR_NEON_H
#define EMTB_ENGINE_VECTOR_NEON_H

#include <arm_neon.h>

#define VECTOR_BYTES 16
#include "engine/vector/vector.h"

INLINE vec vec_shift_up(vec below, vec x, unsigned count)
{
    return x << count | (vec)vextq_u64(below, x, 1) >> (64 - count);
}

INLINE vec vec_shift_down(vec x, vec above, unsigned count)
{
    return x >> count | (vec){x[1], above[0]} << (64 - count);
}

INLINE vec vec_add(vec a, vec b, unsigned *carry)
{
    const vec sum = a + b;
    const vec lanes = {1, 2};
    const unsigned entered = ripple((unsigned)vaddvq_u64((vec)(sum < a) & lanes),
                                    (unsigned)vaddvq_u64((vec)(sum == UINT64_MAX) & lanes), carry);
    return sum - (vec)vtstq_u64(vec_all(entered), lanes);
}

INLINE vec vec_count_bits(vec x)
{
    return (vec)vpaddlq_u32(vpaddlq_u16(vpaddlq_u8(vcntq_u8((bytes)x))));
}

INLINE bool vec_any(vec x)
{
    return vmaxvq_u32((uint32x4_t)x) != 0;
}

INLINE bytes bytes_load_part(const uint8_t *from, size_t count)
{
    if (count >= VECTOR_BYTES)
        return bytes_load(from);
    bytes x = {0};
    memcpy(&x, from, count);
    return x;
}

/* For each byte, its bit within its half of a mask. */
INLINE bytes own_bits(void)
{
    return (bytes)vec_all(0x8040201008040201);
}

/* NEON has no instruction that gathers a bit of each byte, so the bits are summed. Each byte of the
 * comparison is 0 or 255. */
INLINE uint64_t mask_of(bytes comparison)
{
    bytes sums = comparison & own_bits();
    sums = vpaddq_u8(sums, sums);
    sums = vpaddq_u8(sums, sums);
    return vgetq_lane_u16((uint16x8_t)vpaddq_u8(sums, sums), 0);
}

INLINE uint64_t mask_high(bytes x)
{
    return mask_of(vcltzq_s8((int8x16_t)x));
}

INLINE uint64_t mask_equal(bytes x, bytes y)
{
    return mask_of(vceqq_u8(x, y));
}

INLINE uint64_t mask_in_range(bytes x, uint8_t first, uint8_t span)
{
    return mask_of(vcleq_u8(x - first, bytes_all(span)));
}

INLINE uint64_t mask_in_column(bytes x, bytes column)
{
    return mask_of(vtstq_u8(column, vqtbl1q_u8(own_bits(), x >> 4)));
}

/* The entry of columns for each byte, counted through both halves. An index past a table gives 0.
 */
INLINE bytes column_index(bytes x)
{
    return (x & 15) | (x >> 3 & 16);
}

INLINE uint64_t mask_in_ascii_class(bytes x, const struct byte_class *class)
{
    return mask_in_column(x, vqtbl1q_u8(bytes_load(class->columns[0]), column_index(x)));
}

INLINE uint64_t mask_in_class(bytes x, const struct byte_class *class)
{
    const uint8x16x2_t columns = {{bytes_load(class->columns[0]), bytes_load(class->columns[1])}};
    return mask_in_column(x, vqtbl2q_u8(columns, column_index(x)));
}

INLINE bytes bytes_probe(bytes x, const struct probe *probe)
{
    return vqtbl1q_u8(bytes_load(probe->by_low_nibble), x & 15) &
           vqtbl1q_u8(bytes_load(probe->by_high_nibble), x >> 4);
}

INLINE bytes bytes_probe_low(bytes x, const struct probe *probe)
{
    return vqtbl1q_u8(bytes_load(probe->by_low_nibble), x & 15);
}

INLINE bytes bytes_look_up(bytes x, const uint8_t table[static 64])
{
    return vqtbl4q_u8(vld1q_u8_x4(table), x & 63);
}

INLINE bytes bytes_min(bytes x, bytes y)
{
    return vminq_u8(x, y);
}

INLINE bytes bytes_by_nibble(bytes x, const uint8_t table[static 16])
{
    return vqtbl1q_u8(bytes_load(table), x & 15);
}

INLINE bytes bytes_where_equal(bytes x, bytes y, bytes if_equal, bytes otherwise)
{
    return vbslq_u8(vceqq_u8(x, y), if_equal, otherwise);
}

INLINE bytes bytes_reverse(bytes x)
{
    const bytes halves = vrev64q_u8(x);
    return vextq_u8(halves, halves, 8);
}

INLINE bytes bytes_select(uint64_t mask, bytes if_set, bytes if_clear)
{
    const bytes holder = vcombine_u8(vdup_n_u8((uint8_t)mask), vdup_n_u8((uint8_t)(mask >> 8)));
    return vbslq_u8(vtstq_u8(holder, own_bits()), if_set, if_clear);
}

INLINE void bytes_pack(uint8_t *to, bytes x, uint64_t mask)
{
    for (mask &= bits_below(VECTOR_BYTES); mask; mask &= mask - 1)
        *to++ = x[lowest_bit(mask)];
}

#endif
