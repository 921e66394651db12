#include "engine/filter/account.h"

#include "engine/text/scan.h"

enum {
    EXACT_PROBE_COST = 300, /* for a block */
    MISS_COST = 110,
    SIGHTING_COST = 130,
    GATHERING_COST = 90,
    GUESSED_BLOCK_COST = 1300,
    OPENING_BALANCE = 3000,
    MAX_BALANCE = 30000,
    MAX_MISS_DEBT = 2000,
    PROBE_REVIEW = 1 << 20, /* bytes after which one probe fewer is tried */
    MIN_PAUSE = 32 << 10,
    MAX_PAUSE = 4 << 20
};

struct filter_account emtb_open_account(int table_probe_cost)
{
    return (struct filter_account){
        .probe_count = 1,
        .next_pause = MIN_PAUSE,
        .balance = OPENING_BALANCE,
        .block_cost = GUESSED_BLOCK_COST,
        .table_probe_cost = table_probe_cost,
    };
}

static int64_t share(size_t bytes, int64_t block_cost)
{
    return (int64_t)bytes * block_cost / BLOCK;
}

uint64_t emtb_account_for_search(struct filter_account *account, const struct needle_filter *filter,
                                 struct sighting sighting, size_t passed, size_t handed_on)
{
    const int64_t probe_cost =
        account->probe_count <= filter->probes.exact ? EXACT_PROBE_COST : account->table_probe_cost;
    const int64_t misses = (int64_t)sighting.misses * MISS_COST;
    const int64_t sighted = SIGHTING_COST + (filter->exact ? 0 : GATHERING_COST);
    const int64_t work = share(passed, (int64_t)account->probe_count * probe_cost) + misses +
                         (sighting.buckets ? sighted : 0);
    /* Lines that hold a needle keep the kernel busier than others do. */
    account->balance +=
        share(passed, account->block_cost) - work - share(handed_on, 2 * account->block_cost);
    account->since_review += passed;
    account->miss_debt += misses - share(passed, probe_cost);
    if (account->miss_debt < 0)
        account->miss_debt = 0;

    if (account->miss_debt > MAX_MISS_DEBT && account->probe_count < filter->probes.count) {
        account->probe_count++;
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
