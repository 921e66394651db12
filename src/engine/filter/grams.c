#include "engine/filter/grams.h"

#include <string.h>

/* How its cases differ is known no further. */
static size_t length_known(struct string string)
{
    return smaller(string.length, GRAM_DEPTH);
}

static void allow(uint8_t *table, const struct grams *grams, struct string string, size_t offset,
                  size_t bucket)
{
    const uint8_t *bytes = string.bytes + offset;
    const unsigned pair = bytes[0] | (unsigned)bytes[1] << 8;
    const bool is_last = offset + 2 == length_known(string);
    for (unsigned later = is_last ? 0 : bytes[2], end = is_last ? THIRD_BITS : later; later <= end;
         later++)
        table[ENTRY_OF_GRAM(grams, pair, later) + GRAM_DEPTH - 1 - offset] &=
            (uint8_t)~bit_at(bucket);
}

struct grams emtb_grams(struct arena *arena, const struct strings *list, const uint8_t *buckets,
                        uint8_t kept)
{
    /* Past its shortest string a bucket allows anything, and an empty one nothing. */
    uint8_t ruled_out[GRAM_DEPTH];
    memset(ruled_out, UINT8_MAX, sizeof ruled_out);
    for (size_t s = 0; s < list->count; s++)
        for (size_t offset = length_known(list->strings[s]) - 1; offset < GRAM_DEPTH; offset++)
            ruled_out[GRAM_DEPTH - 1 - offset] &= (uint8_t)~bit_at(buckets[s]);

    uint8_t *table = emtb_arena_allocate(arena, bit_at(GRAM_BITS) + 1, GRAM_ENTRY, 64);
    table += GRAM_ENTRY - GRAM_DEPTH;
    for (size_t gram = 0; gram < bit_at(GRAM_BITS); gram++)
        memcpy(table + gram * GRAM_ENTRY, ruled_out, sizeof ruled_out);
    const struct grams grams = {table, kept};
    for (size_t s = 0; s < list->count; s++)
        for (size_t offset = 0; offset + 1 < length_known(list->strings[s]); offset++)
            allow(table, &grams, list->strings[s], offset, buckets[s]);
    return grams;
}
