#include "engine/filter/probes.h"

#include <string.h>

#include "engine/filter/frequency.h"

static const double rare_enough = 0.0005;

static void add_to_bucket(uint8_t buckets[static 256], struct byte_set set, size_t bucket)
{
    for (size_t w = 0; w < COUNT_OF(set.bits); w++)
        for (uint64_t rest = set.bits[w]; rest; rest &= rest - 1)
            buckets[64 * w + lowest_bit(rest)] |= (uint8_t)bit_at(bucket);
}

void emtb_tabulate_buckets(const struct layout *layout, size_t offset, uint8_t buckets[static 256])
{
    for (size_t bucket = 0; bucket < layout->bucket_count; bucket++)
        add_to_bucket(buckets, layout->allowed[offset][bucket], bucket);
}

static void add_probe(struct probes *probes, const struct layout *layout, size_t offset)
{
    uint8_t buckets[256] = {0};
    struct probe *probe = &probes->items[probes->count++];
    emtb_tabulate_buckets(layout, offset, buckets);
    emtb_make_probe(probe, buckets, offset);
    for (size_t bucket = 1; bucket < layout->bucket_count; bucket++)
        probe->is_exact &= memcmp(&layout->allowed[offset][0], &layout->allowed[offset][bucket],
                                  sizeof(struct byte_set)) == 0;
    probes->exact += probe->is_exact && probes->exact + 1 == probes->count;
}

/* Takes the offset that lets least through, again and again. Neighbouring bytes go together in real
 * text, so an offset next to a chosen one tells less than it seems to. */
struct probes emtb_choose_probes(struct arena *arena, const struct layout *layout)
{
    double frequencies[MAX_NEEDLE_LENGTH][BUCKET_COUNT];
    double rates[BUCKET_COUNT];
    for (size_t bucket = 0; bucket < layout->bucket_count; bucket++) {
        rates[bucket] = 1;
        for (size_t offset = 0; offset < layout->depth; offset++)
            frequencies[offset][bucket] = emtb_frequency(&layout->allowed[offset][bucket]);
    }
    const size_t count = smaller(layout->depth, MAX_PROBES);
    struct probes probes = {.items = NEW(arena, struct probe, count), .rate = 1};
    uint64_t chosen = 0;
    for (size_t rank = 0; rank < layout->depth; rank++) {
        size_t best = 0;
        double best_rate = 2 * BUCKET_COUNT;
        for (size_t offset = 0; offset < layout->depth; offset++) {
            double rate = 0;
            for (size_t bucket = 0; bucket < layout->bucket_count; bucket++)
                rate += rates[bucket] * frequencies[offset][bucket];
            rate *= (chosen << 1 | chosen >> 1) & bit_at(offset) ? 1.5 : 1;
            if (!(chosen & bit_at(offset)) && rate < best_rate) {
                best = offset;
                best_rate = rate;
            }
        }
        chosen |= bit_at(best);
        for (size_t bucket = 0; bucket < layout->bucket_count; bucket++)
            rates[bucket] *= frequencies[best][bucket];
        probes.order[rank] = (uint8_t)best;
        if (rank < count)
            add_probe(&probes, layout, best);
        if (rank < count && probes.rate > rare_enough) {
            probes.enough = probes.count;
            probes.rate = best_rate;
        }
    }
    return probes;
}
