/* The filter for a pattern with a few needles. */
#ifndef EMTB_ENGINE_FILTER_NEEDLE_FILTER_H
#define EMTB_ENGINE_FILTER_NEEDLE_FILTER_H

#include "engine/filter/probes.h"

struct needle_filter {
    struct probes probes;
    uint8_t (*buckets)[256]; /* by offset and byte; past its end a needle allows any byte */
    size_t depth;            /* the longest needle */
    uint8_t ended[MAX_NEEDLE_LENGTH + 1]; /* by length, the buckets with a needle no longer */
    /* Each bucket has one needle, which lies within a line, and the pattern matches just these. */
    bool exact;
    const char *description;
};

/* Where a filter stopped looking, and how often it was nearly misled on the way. */
struct sighting {
    size_t at;
    unsigned buckets; /* 0 unless a needle begins there */
    unsigned misses;
};

/* NULL if the pattern has no useful needles. */
const struct needle_filter *emtb_needle_filter(struct arena *arena, struct arena *work,
                                               const struct tree *tree, const emtb_options *options,
                                               uint8_t terminator, bool crlf);

/* The buckets whose needles are at the beginning of the text. The offsets that were probed are the
 * least likely to say no, so they come last. */
static inline unsigned confirm_needle(const struct needle_filter *filter, size_t probed,
                                      const uint8_t *text, size_t length)
{
    unsigned buckets = filter->ended[smaller(filter->depth, length)];
    for (size_t i = 0, rank = probed; i < filter->depth && buckets; i++, rank++) {
        const size_t offset =
            filter->probes.order[rank < filter->depth ? rank : rank - filter->depth];
        if (offset < length)
            buckets &= filter->buckets[offset][text[offset]];
    }
    return buckets;
}

#endif
