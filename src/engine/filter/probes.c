#include "engine/filter/probes.h"

#include <string.h>

#include "engine/filter/frequency.h"

/* In cycles for each byte, on AVX2. */
static const double probe_costs[] = {[PROBE_LOW] = 0.035, [PROBE_WHOLE] = 0.08};
/* Real text holds what looks like a needle more often than chance would have it. */
static const double clustering = 2;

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

static void add_probes(struct probes *probes, const struct layout *layout)
{
    for (size_t rank = 0; rank < layout->depth; rank++) {
        const size_t offset = probes->order[rank];
        uint8_t buckets[256] = {0};
        struct probe *probe = &probes->items[rank];
        emtb_tabulate_buckets(layout, offset, buckets);
        emtb_make_probe(probe, buckets, offset);
        for (size_t bucket = 1; bucket < layout->bucket_count; bucket++)
            probe->is_exact &= memcmp(&layout->allowed[offset][0], &layout->allowed[offset][bucket],
                                      sizeof(struct byte_set)) == 0;
        probes->exact += probe->is_exact && probes->exact == rank;
    }
    probes->count = smaller(layout->depth, MAX_PROBES);
}

/* The bytes that a probe of the low four bits takes for the set's. A text is thought to have many
 * outside ASCII only if the set does. */
static struct byte_set with_same_low_bits(struct byte_set set)
{
    uint64_t columns = set.bits[0] | set.bits[1] | set.bits[2] | set.bits[3];
    columns |= columns >> 32;
    columns = ((columns | columns >> 16) & UINT16_MAX) * 0x0001000100010001;
    const uint64_t high = set.bits[2] | set.bits[3] ? columns : 0;
    return (struct byte_set){{columns, columns, high, set.bits[3] ? high : 0}};
}

/* Takes the offset that lets least through, again and again. Neighbouring bytes go together in real
 * text, so an offset next to a chosen one tells less than it seems to. Returns the cost of a byte.
 */
static double order_offsets(struct probes *probes, const struct layout *layout,
                            double candidate_cost)
{
    double frequencies[MAX_NEEDLE_LENGTH][BUCKET_COUNT];
    double rates[BUCKET_COUNT];
    for (size_t bucket = 0; bucket < layout->bucket_count; bucket++) {
        rates[bucket] = 1;
        for (size_t offset = 0; offset < layout->depth; offset++) {
            struct byte_set set = layout->allowed[offset][bucket];
            set = probes->kind == PROBE_LOW ? with_same_low_bits(set) : set;
            frequencies[offset][bucket] = emtb_frequency(&set);
        }
    }
    double least_cost = 0;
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
        probes->order[rank] = (uint8_t)best;
        const double cost = (double)(rank + 1) * probe_costs[probes->kind] +
                            clustering * best_rate * candidate_cost;
        if (rank == 0 || (rank < MAX_PROBES && cost < least_cost)) {
            least_cost = cost;
            probes->enough = rank + 1;
            probes->rate = best_rate;
        }
    }
    return least_cost;
}

struct probes emtb_choose_probes(struct arena *arena, const struct layout *layout,
                                 double candidate_cost)
{
    struct probes probes = {.kind = PROBE_WHOLE};
    struct probes low = {.kind = PROBE_LOW};
    const double cost = order_offsets(&probes, layout, candidate_cost);
    const size_t count = layout->depth;
    probes.items = NEW(arena, struct probe, count);
    add_probes(&probes, layout);
    if (!layout->low_is_quicker || probes.exact >= probes.enough ||
        order_offsets(&low, layout, candidate_cost) >= cost)
        return probes;
    low.items = memset(probes.items, 0, count * sizeof *probes.items);
    add_probes(&low, layout);
    return low;
}
