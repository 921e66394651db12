/* The filter for a pattern with a few needles. */
#ifndef EMTB_ENGINE_FILTER_NEEDLE_FILTER_H
#define EMTB_ENGINE_FILTER_NEEDLE_FILTER_H

#include "engine/filter/probes.h"
#include "engine/vector/widths.h"

enum {
    MISS_COST = 24,         /* cycles, for a place that passes the probes and holds no needle */
    BATCH_CANDIDATES = 64,  /* a batch ends once it has so many, */
    BATCH_BYTES = 60 << 10, /* or after so much text */
    MAX_SAMPLES = 48,
    MAX_SIGHTINGS = BATCH_CANDIDATES + PROBED_AT_ONCE + 4 * LARGEST_VECTOR + 2 * MAX_NEEDLE_LENGTH
};

struct needle_filter {
    struct probes probes;
    uint8_t (*buckets)[256]; /* by offset and byte; past its end a needle allows any byte */
    size_t depth;            /* the longest needle */
    size_t shortest;
    /* How many a short text gets, which has no time to teach it. They lie within the shortest. */
    size_t short_probes;
    uint8_t ended[MAX_NEEDLE_LENGTH + 1]; /* by length, the buckets with a needle no longer */
    /* Each bucket has one needle, which lies within a line, and the pattern matches just these. */
    bool exact;
    bool in_perls_order;           /* and the lowest of the buckets at a place has Perl's match */
    uint8_t lengths[BUCKET_COUNT]; /* of their needles, if it is exact */
    bool always_pays; /* on a short text: it is exact, and seldom finds a needle at once */
    struct lead lead;
    bool leads_little; /* so that text soon has a byte that the lead lacks */
    const char *description;
    const struct needle_filter *rival; /* may be NULL */
};

/* Where a filter stopped looking, and how often it was nearly misled on the way. */
struct sighting {
    size_t at;
    unsigned buckets; /* 0 unless a needle begins there */
    unsigned misses;
};

/* All the needles that begin in a part of a text, in order. */
struct sightings {
    size_t base;
    size_t end; /* of that part */
    size_t count;
    size_t misses;
    size_t sample_count;
    const uint8_t *sampled;          /* the text from base */
    uint16_t samples[MAX_SAMPLES];   /* the first places that the probes let through */
    uint16_t offsets[MAX_SIGHTINGS]; /* from base */
    uint8_t buckets[MAX_SIGHTINGS];
};

/* NULL if the pattern has no useful needles. */
const struct needle_filter *emtb_needle_filter(struct arena *arena, struct arena *work,
                                               const struct tree *tree, const emtb_options *options,
                                               uint8_t terminator, bool crlf);

/* The offsets that were probed are the least likely to say no, so they come last. */
static inline size_t nth_to_confirm(const struct needle_filter *filter, size_t probed, size_t n)
{
    return filter->probes.order[probed + n - (probed + n < filter->depth ? 0 : filter->depth)];
}

/* The buckets whose needles are at the beginning of the text. */
static inline unsigned confirm_needle(const struct needle_filter *filter, size_t probed,
                                      const uint8_t *text, size_t length)
{
    const size_t depth = smaller(filter->depth, length);
    const size_t telling = nth_to_confirm(filter, probed, 0);
    unsigned buckets = filter->ended[depth];
    if (telling < depth && !(buckets &= filter->buckets[telling][text[telling]]))
        return 0;
    for (size_t offset = 0; offset < depth; offset++)
        buckets &= filter->buckets[offset][text[offset]];
    return buckets;
}

/* The length of the match of an exact filter where these buckets' needles are. If first_wins, they
 * are in Perl's order or equally long. */
static inline size_t length_of_match(const struct needle_filter *filter, unsigned buckets,
                                     bool first_wins)
{
    size_t length = filter->lengths[lowest_bit(buckets)];
    while (!first_wins && (buckets &= buckets - 1))
        length = larger(length, filter->lengths[lowest_bit(buckets)]);
    return length;
}

#endif
