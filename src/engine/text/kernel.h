/* Finds and counts terminators. Include after a vector layer. */
#ifndef EMTB_ENGINE_TEXT_KERNEL_H
#define EMTB_ENGINE_TEXT_KERNEL_H

#include "emtb.h"
#include "engine/text/scan.h"

INLINE uint64_t places_of_byte(const uint8_t *text, uint8_t byte)
{
    uint64_t places = 0;
#pragma GCC unroll 4
    for (size_t at = 0; at < 64; at += VECTOR_BYTES)
        places |= mask_equal(bytes_load(text + at), bytes_all(byte)) << at;
    return places;
}

/* Most lines take one step each way, where memchr would mispredict their length. */
static emtb_span line_around(const struct scan *scan, size_t floor, size_t at)
{
    emtb_span line = {floor, scan->length};
    if (scan->is_subject)
        return line;
    if (floor < at) {
        const uint64_t before =
            at >= 64 ? places_of_byte(scan->text + at - 64, scan->terminator) : 0;
        line.start =
            before ? larger(floor, at - 63 + highest_bit(before)) : line_start(scan, floor, at);
    }
    const uint64_t after =
        scan->length - at >= 64 ? places_of_byte(scan->text + at, scan->terminator) : 0;
    line.end = after ? at + lowest_bit(after) : line_end(scan, at);
    return line;
}

static size_t count_byte(const uint8_t *text, size_t length, uint8_t byte)
{
    size_t count = 0;
    size_t at = 0;
#pragma GCC unroll 4
    for (; length - at >= VECTOR_BYTES; at += VECTOR_BYTES)
        count += count_bits(mask_equal(bytes_load(text + at), bytes_all(byte)));
    if (at < length)
        count += count_bits(mask_equal(bytes_load_part(text + at, length - at), bytes_all(byte)) &
                            bits_below(length - at));
    return count;
}

#endif
