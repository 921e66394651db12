/* Filters skip the text in which no match can be. They sort what they look for into eight buckets,
 * and probe a few offsets, a vector at a time, for the buckets that each byte allows. What
 * gets through is confirmed: byte by byte for a pattern's few needles, by a hash for a long list.
 * An account decides how many probes the text in hand needs, and whether they pay at all. */
#ifndef EMTB_ENGINE_FILTER_PROBES_H
#define EMTB_ENGINE_FILTER_PROBES_H

#include "engine/filter/needles.h"

enum {
    BUCKET_COUNT = 8,
    MAX_PROBES = 8,
    PROBED_AT_ONCE = 2048, /* places */
    DESCRIPTION_SIZE = 96
};

/* What each bucket allows at each offset. */
struct layout {
    struct byte_set allowed[MAX_NEEDLE_LENGTH][BUCKET_COUNT];
    size_t depth;
    size_t bucket_count;
    bool low_is_quicker; /* than a whole probe, on the instruction set in use */
};

/* From the quickest to the most telling. */
enum probe_kind {
    PROBE_EXACT, /* a comparison */
    PROBE_LOW, /* a table of the low four bits, which tell letters apart nearly as well as all do */
    PROBE_WHOLE
};

struct probes {
    enum probe_kind kind;             /* of those that are not exact */
    struct probe *items;              /* for each offset, most telling first */
    size_t count;                     /* how many may be used at once */
    uint8_t order[MAX_NEEDLE_LENGTH]; /* all the offsets, likewise */
    size_t exact;                     /* how many at the front are exact */
    size_t enough;                    /* how many a typical text needs */
    double rate;                      /* a guess at the share of places that those let through */
};

static inline enum probe_kind kind_of_first(const struct probes *probes, size_t count)
{
    return count <= probes->exact ? PROBE_EXACT : probes->kind;
}

/* The cost is in cycles, for each place that the probes let through. */
struct probes emtb_choose_probes(struct arena *arena, const struct layout *layout,
                                 double candidate_cost);
/* Adds to each byte's entry the buckets that allow it at the offset. */
void emtb_tabulate_buckets(const struct layout *layout, size_t offset, uint8_t buckets[static 256]);

#endif
