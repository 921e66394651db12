#include "engine/filter/account.h"

#include <string.h>

#include "engine/text/scan.h"

enum {
    BATCH_COST = 120,
    NOTING_COST = 200,      /* for a block */
    QUICK_PROBE_COST = 260, /* likewise */
    LINE_COST = 55,
    GATHERING_COST = 30,
    GUESSED_BLOCK_COST = 1300,
    OPENING_BALANCE = 6000,
    MAX_BALANCE = 30000,
    MAX_MISS_DEBT = 2000,
    PROBE_REVIEW = 1 << 20, /* bytes after which one probe fewer is tried */
    MIN_PAUSE = 32 << 10,
    MAX_PAUSE = 16 << 20
};

struct filter_account *emtb_open_account(struct arena *arena, const struct needle_filter *filter,
                                         int table_probe_cost)
{
    if (!filter)
        return NULL;
    struct filter_account *account = NEW(arena, struct filter_account, 1);
    *account = (struct filter_account){
        .filter = filter,
        .probe_count = 1,
        .next_pause = MIN_PAUSE,
        .balance = OPENING_BALANCE,
        .block_cost = GUESSED_BLOCK_COST,
        .table_probe_cost = table_probe_cost,
    };
    return account;
}

static int64_t share(size_t bytes, int64_t block_cost)
{
    return (int64_t)bytes * block_cost / BLOCK;
}

static unsigned buckets_let_through(const struct probes *probes, const struct probe *probe,
                                    const uint8_t *place)
{
    const uint8_t byte = place[probe->offset];
    return probe->by_low_nibble[byte % 16] &
           (probes->kind == PROBE_LOW && !probe->is_exact ? UINT8_MAX
                                                          : probe->by_high_nibble[byte / 16]);
}

/* In a log, bytes that are rare in prose may stand together on every line. So the next probe is the
 * one that would have turned down most of what the others let through. */
static void add_probe(struct filter_account *account, const struct sightings *sightings)
{
    const struct needle_filter *filter = account->filter;
    if (!account->tuned.depth)
        account->tuned = *filter;
    struct probes *probes = &account->tuned.probes;
    const size_t count = account->probe_count;
    uint64_t used = 0;
    uint8_t buckets[MAX_SAMPLES];
    const uint8_t *text = sightings->sampled;
    memset(buckets, UINT8_MAX, sizeof buckets);
    for (const struct probe *probe = probes->items; probe < probes->items + count; probe++) {
        used |= bit_at(probe->offset);
        for (size_t s = 0; s < sightings->sample_count; s++)
            buckets[s] &= (uint8_t)buckets_let_through(probes, probe, text + sightings->samples[s]);
    }

    const bool is_dear = probes->exact >= count && probes->kind == PROBE_WHOLE &&
                         account->table_probe_cost > 2 * (int64_t)QUICK_PROBE_COST;
    const struct probe *best = NULL;
    size_t least = SIZE_MAX;
    for (const struct probe *probe = filter->probes.items;
         probe < filter->probes.items + filter->depth; probe++) {
        /* One probe that is not exact slows all the others. */
        size_t passing = is_dear && !probe->is_exact ? sightings->sample_count / 3 : 0;
        for (size_t s = 0; s < sightings->sample_count; s++)
            passing += (buckets[s] &
                        buckets_let_through(probes, probe, text + sightings->samples[s])) != 0;
        if (passing < least && !(used & bit_at(probe->offset))) {
            best = probe;
            least = passing;
        }
    }
    if (!best)
        return;
    probes->items = memmove(account->learned, probes->items, count * sizeof *best);
    probes->items[account->probe_count++] = *best;
    probes->exact = smaller(probes->exact, count) + (probes->exact >= count && best->is_exact);
    uint8_t *place = memchr(probes->order, (int)best->offset, filter->depth);
    *place = probes->order[count];
    probes->order[count] = (uint8_t)best->offset;
}

uint64_t emtb_account_for_search(struct filter_account *account, const struct sightings *sightings,
                                 struct yield yield)
{
    const struct needle_filter *filter = account->filter;
    const size_t passed = yield.passed;
    const int64_t probe_cost =
        kind_of_first(&tuned_filter(account)->probes, account->probe_count) == PROBE_WHOLE
            ? account->table_probe_cost
            : QUICK_PROBE_COST;
    const int64_t misses = (int64_t)sightings->misses * MISS_COST;
    const int64_t work = BATCH_COST +
                         share(passed, NOTING_COST + (int64_t)account->probe_count * probe_cost) +
                         misses + (int64_t)sightings->count * MISS_COST +
                         (int64_t)yield.lines * (LINE_COST + (filter->exact ? 0 : GATHERING_COST));
    /* Lines that hold a needle keep the kernel busier than others do. */
    account->balance += share(passed, account->block_cost) - work -
                        share(yield.handed_on, 3 * account->block_cost / 2);
    account->since_review += passed;
    /* Misses also keep the search from its quickest loop, so a probe more pays early. */
    account->miss_debt += misses - share(passed, probe_cost / 2);
    if (account->miss_debt < 0)
        account->miss_debt = 0;

    if (account->miss_debt > MAX_MISS_DEBT && account->probe_count < filter->probes.count) {
        add_probe(account, sightings);
        account->miss_debt = 0;
        account->since_review = 0;
        account->balance = account->balance < OPENING_BALANCE ? OPENING_BALANCE : account->balance;
    } else if (account->since_review > PROBE_REVIEW && account->probe_count > 1) {
        account->probe_count--;
        account->since_review = 0;
    } else if (account->balance > MAX_BALANCE) {
        account->balance = MAX_BALANCE;
        account->next_pause = MIN_PAUSE;
    } else if (account->balance < 0) {
        account->pause = account->next_pause;
        account->next_pause = smaller(2 * account->next_pause, MAX_PAUSE);
        account->balance = OPENING_BALANCE;
    }
    return (uint64_t)work;
}

void emtb_account_for_pause(struct filter_account *account, size_t passed, uint64_t work)
{
    account->pause -= smaller(account->pause, passed);
    if (passed >= 2 * (size_t)BLOCK)
        account->block_cost = (int64_t)(work / (passed / BLOCK));
}
