/* Looks up the grams of a text. Include after a vector layer. */
#ifndef EMTB_ENGINE_FILTER_GRAM_KERNEL_H
#define EMTB_ENGINE_FILTER_GRAM_KERNEL_H

#include "engine/filter/grams.h"
#include "engine/filter/probing.h"

enum {
    /* Bytes after the last place: those whose grams are looked up, and all that are read. */
    GRAM_REACH = 2 * GRAM_DEPTH,
    GRAM_OVERRUN = GRAM_REACH + VECTOR_BYTES
};

typedef uint16_t byte_pairs __attribute__((vector_size(VECTOR_BYTES), may_alias));
typedef uint64_t gram_entry __attribute__((vector_size(GRAM_ENTRY), aligned(1), may_alias));

/* Notes which of the first count places, at most PROBED_AT_ONCE, some bucket allows. */
INLINE void note_grams(struct grams grams, const uint8_t *text, size_t count, struct notes *notes)
{
    /* Of the even places, and of the odd ones. */
    _Alignas(VECTOR_BYTES) uint16_t entries[2][(PROBED_AT_ONCE + VECTOR_BYTES) / 2];
    uint64_t verdicts[PROBED_AT_ONCE / 8 + 1];
    const size_t groups = (count + 2 * (size_t)GRAM_DEPTH - 2) / GRAM_DEPTH;
    for (size_t at = 0; at < groups * GRAM_DEPTH; at += VECTOR_BYTES) {
        prefetch(text + at, PREFETCH_DISTANCE);
#pragma GCC unroll 2
        for (size_t odd = 0; odd < 2; odd++)
            *(byte_pairs *)&entries[odd][at / 2] =
                ENTRY_OF_GRAM(&grams, (byte_pairs)bytes_load(text + at + odd),
                              (byte_pairs)bytes_load(text + at + odd + 2));
    }
    /* Byte GRAM_DEPTH - 1 of the verdicts is the first place's. */
    gram_entry carried = {0, 0};
    for (size_t group = 0; group < groups; group++) {
        gram_entry sum = {0, 0};
#pragma GCC unroll 8
        for (size_t i = 0; i < GRAM_DEPTH; i++)
            sum |= *(const gram_entry *)(grams.table +
                                         entries[i % 2][group * GRAM_DEPTH / 2 + i / 2] - i);
        verdicts[group] = sum[0] | carried[1];
        carried = sum;
    }
    notes->base = notes->occupied = 0;
    for (size_t w = 0; 64 * w < count; w++) {
        uint64_t ruled_out = 0;
#pragma GCC unroll 4
        for (size_t i = 0; i < 64; i += VECTOR_BYTES)
            ruled_out |=
                mask_equal(bytes_load((const uint8_t *)verdicts + GRAM_DEPTH - 1 + 64 * w + i),
                           bytes_all(UINT8_MAX))
                << i;
        notes->places[w] = ~ruled_out & bits_below(count - 64 * w);
        notes->occupied |= (uint64_t)(notes->places[w] != 0) << w;
    }
}

#endif
