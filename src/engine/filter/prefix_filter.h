/* The filter for a list of strings. So many blur the buckets, so a hash of their first bytes sifts
 * what the probes let through. */
#ifndef EMTB_ENGINE_FILTER_PREFIX_FILTER_H
#define EMTB_ENGINE_FILTER_PREFIX_FILTER_H

#include "engine/filter/grams.h"

enum {
    MAX_KEY_LENGTH = 8,
    KEY_LEVELS = 4,
    CANDIDATE_BATCH = PROBED_AT_ONCE
};

struct prefix_filter {
    struct probes probes;
    struct grams grams;                 /* in their place, if it has a table */
    const struct byte_class *not_after; /* no match comes after one of these bytes; may be NULL */
    /* The first two bytes of the characters that change length when they fold to one of the list's,
     * and so would shift a string from under the probes; NULL if there are none. */
    const struct byte_class *shifting[2];
    /* Each string has a key of level 0, as long as the shortest string, and the longest key of
     * another level that it can. The masks also leave out the bits in which cases differ. */
    uint64_t key_masks[KEY_LEVELS];
    size_t shortest; /* or MAX_KEY_LENGTH */
    unsigned hash_shift;
    uint64_t *hashes;
    const char *description;
};

/* The strings are folded if caseless, sorted so that neighbours begin alike, and not empty. NULL if
 * they begin nearly everywhere. */
const struct prefix_filter *emtb_prefix_filter(struct arena *arena, struct arena *work,
                                               const struct strings *list, bool utf8);

static inline size_t hash_key(const struct prefix_filter *filter, uint64_t first_bytes,
                              size_t level)
{
    return (size_t)(((first_bytes & filter->key_masks[level]) + level * 0x0101) * HASH_MULTIPLIER >>
                    filter->hash_shift);
}

#endif
