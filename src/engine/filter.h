/* Filters skip the text in which no match can be. They sort what they look for into eight buckets,
 * and probe a few offsets, a vector at a time, for the buckets that each byte allows. */
#ifndef EMTB_ENGINE_FILTER_H
#define EMTB_ENGINE_FILTER_H

#include "engine/needles.h"

enum {
    BUCKET_COUNT = 8,
    MAX_PROBES = 8,
    MAX_KEY_LENGTH = 8
};

struct probes {
    struct probe *items; /* most telling first */
    size_t count;
    size_t exact;  /* how many at the front are exact */
    size_t enough; /* how many a typical text needs */
    double rate;   /* a guess at the share of places that those let through */
};

struct filter {
    struct probes probes;
    uint8_t (*buckets)[256]; /* by offset and byte; past its end a needle allows any byte */
    size_t depth;            /* the longest needle */
    uint8_t ended[MAX_NEEDLE_LENGTH + 1]; /* by length, the buckets with a needle no longer */
    /* Each bucket has one needle, which lies within a line, and the pattern matches just these. */
    bool exact;
    const char *description;
};

/* NULL if the pattern has no useful needles. */
const struct filter *emtb_filter(struct arena *arena, struct arena *work, const struct tree *tree,
                                 const emtb_options *options, uint8_t terminator, bool crlf);

/* The buckets whose needles are at the beginning of the text. */
static inline unsigned confirm_needle(const struct filter *filter, const uint8_t *text,
                                      size_t length)
{
    const size_t depth = smaller(filter->depth, length);
    unsigned buckets = filter->ended[depth];
    for (size_t offset = 0; offset < depth && buckets; offset++)
        buckets &= filter->buckets[offset][text[offset]];
    return buckets;
}

struct string {
    const uint8_t *bytes;
    size_t length;
};

/* For a list of strings, which blurs the buckets, a hash of the first bytes sifts what the probes
 * let through. */
struct list_filter {
    struct probes probes;
    const struct byte_class *not_after; /* no match comes after one of these bytes; may be NULL */
    /* Under folding these bytes may begin a character that neither test knows; may be NULL. */
    const struct byte_class *unforeseen;
    uint64_t key_mask;
    uint64_t key_ignored;
    unsigned hash_shift;
    uint64_t *hashes;
    const char *description;
};

/* What a list filter must allow for. */
struct list_rules {
    bool caseless;
    bool utf8;
    bool after_word; /* whether a match can come after a word character */
};

/* The strings are folded if caseless, sorted so that neighbours begin alike, and not empty. NULL if
 * they begin nearly everywhere. */
const struct list_filter *emtb_list_filter(struct arena *arena, const struct string *strings,
                                           size_t count, struct list_rules rules);

static inline size_t hash_key(const struct list_filter *filter, uint64_t first_bytes)
{
    const uint64_t key = (first_bytes | filter->key_ignored) & filter->key_mask;
    return (size_t)(key * 0x9E3779B97F4A7C15 >> filter->hash_shift);
}

#endif
