/* For a list so long that single bytes tell little. A gram is a hash of the two bytes at a place
 * and of half the third, and a table says for each in which buckets it stands at each offset of a
 * string. That is one look-up for each byte of text, however many strings there are. */
#ifndef EMTB_ENGINE_FILTER_GRAMS_H
#define EMTB_ENGINE_FILTER_GRAMS_H

#include "engine/filter/buckets.h"

enum {
    GRAM_BITS = 11,
    GRAM_DEPTH = 8,  /* offsets */
    GRAM_ENTRY = 16, /* bytes */
    GRAM_MULTIPLIER = 0x9E3B,
    THIRD_BITS = 15
};

/* An entry has a byte for each offset, the last first, of the buckets that it rules out. Zeros lie
 * between the entries, so that a load a little before one shifts it. */
struct grams {
    const uint8_t *table;
    uint8_t kept; /* the bits of a byte in which cases do not differ */
};

/* Of one place, or of a vector of them: where its entry is, given the bytes there and two on. */
#define ENTRY_OF_GRAM(grams, pair, later)                                                          \
    ((((pair) & (uint16_t)((grams)->kept * 0x0101)) * (uint16_t)GRAM_MULTIPLIER >>                 \
          (12 - GRAM_BITS) ^                                                                       \
      ((later) & (uint16_t)((grams)->kept & THIRD_BITS)) << 4) &                                   \
     (uint16_t)((GRAM_ENTRY << GRAM_BITS) - GRAM_ENTRY))

/* The strings have two bytes at least, and come with their buckets. */
struct grams emtb_grams(struct arena *arena, const struct strings *list, const uint8_t *buckets,
                        uint8_t kept);

#endif
