/* Whether the needle filter pays its way on the text in hand, which no look at the pattern can
 * tell. It is credited with the kernel's work that it saves and charged with its own; in debt, it
 * pauses. Work is counted, not timed, so the same input always takes the same path. */
#ifndef EMTB_ENGINE_FILTER_ACCOUNT_H
#define EMTB_ENGINE_FILTER_ACCOUNT_H

#include "engine/filter/needle_filter.h"

struct filter_account {
    const struct needle_filter *filter;
    /* The filter with its probes in the order that the text has taught. */
    struct probe learned[MAX_PROBES];
    struct needle_filter tuned;
    size_t probe_count;
    size_t since_review; /* bytes since probe_count changed */
    size_t pause;        /* bytes still to go to the kernel unfiltered */
    size_t next_pause;   /* doubles while the filter keeps failing */
    int64_t balance;
    int64_t miss_debt;  /* what misses have cost beyond the price of one more probe */
    int64_t block_cost; /* of the kernel, as last measured */
    int64_t table_probe_cost;
};

/* NULL for no filter. */
struct filter_account *emtb_open_account(struct arena *arena, const struct needle_filter *filter,
                                         int table_probe_cost);

/* The filter to give to list_needles, with probe_count. */
static inline const struct needle_filter *tuned_filter(const struct filter_account *account)
{
    return account->tuned.depth ? &account->tuned : account->filter;
}

/* What came of one batch of sightings. */
struct yield {
    size_t passed;    /* bytes */
    size_t lines;     /* that held a needle */
    size_t handed_on; /* bytes, to the kernel */
};

/* Returns the filter's own work. */
uint64_t emtb_account_for_search(struct filter_account *account, const struct sightings *sightings,
                                 struct yield yield);
void emtb_account_for_pause(struct filter_account *account, size_t passed, uint64_t work);

#endif
