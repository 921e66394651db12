#include "engine/filter/buckets.h"

#include <string.h>

#include "engine/filter/frequency.h"

enum {
    SHARES = 48 /* into which the strings are cut, before neighbouring heaps are merged */
};

struct heap {
    struct byte_set allowed[MAX_PROBES];
    size_t depth;
    size_t first;        /* of the shares that it has */
    double rate;         /* the share of a text's places that it would let through */
    double merging_cost; /* what that would grow by, were the next heap added */
};

static double rate_of(const struct heap *heap)
{
    double rate = 1;
    for (size_t offset = 0; offset < heap->depth; offset++)
        rate *= emtb_frequency(&heap->allowed[offset]);
    return rate;
}

/* The next heap's strings are no shorter. */
static struct heap merged(const struct heap *heap)
{
    struct heap both = heap[0];
    for (size_t offset = 0; offset < both.depth; offset++)
        add_bytes(&both.allowed[offset], heap[1].allowed[offset]);
    both.rate = rate_of(&both);
    return both;
}

static void weigh_merging(struct heap *heap)
{
    heap->merging_cost = merged(heap).rate - heap[0].rate - heap[1].rate;
}

/* Returns how many, and notes which each string is in. */
static size_t make_heaps(const struct strings *list, struct heap *heaps, uint8_t *shares)
{
    const size_t share = list->count / SHARES + 1;
    size_t count = 0;
    for (size_t depth = 1; depth <= MAX_PROBES; depth++) {
        for (size_t s = 0, taken = 0; s < list->count; s++) {
            if (smaller(list->strings[s].length, MAX_PROBES) != depth)
                continue;
            count += taken++ % share == 0;
            heaps[count - 1].depth = depth;
            heaps[count - 1].first = shares[s] = (uint8_t)(count - 1);
            for (size_t offset = 0; offset < depth; offset++)
                bit_set(heaps[count - 1].allowed[offset].bits, list->strings[s].bytes[offset]);
        }
    }
    return count;
}

static void merge_heaps(struct heap *heaps, size_t count)
{
    for (size_t h = 0; h < count; h++)
        heaps[h].rate = rate_of(&heaps[h]);
    for (size_t h = 0; h + 1 < count; h++)
        weigh_merging(&heaps[h]);
    while (count > BUCKET_COUNT) {
        size_t best = 0;
        for (size_t h = 1; h + 1 < count; h++)
            best = heaps[h].merging_cost < heaps[best].merging_cost ? h : best;
        heaps[best] = merged(&heaps[best]);
        count--;
        memmove(heaps + best + 1, heaps + best + 2, (count - best - 1) * sizeof *heaps);
        if (best > 0)
            weigh_merging(&heaps[best - 1]);
        if (best + 1 < count)
            weigh_merging(&heaps[best]);
    }
}

const uint8_t *emtb_fill_buckets(struct arena *work, const struct strings *list,
                                 struct layout *layout)
{
    struct heap *heaps = NEW(work, struct heap, SHARES + MAX_PROBES);
    uint8_t *buckets = NEW(work, uint8_t, list->count);
    const size_t count = make_heaps(list, heaps, buckets);
    merge_heaps(heaps, count);
    layout->bucket_count = smaller(count, BUCKET_COUNT);
    layout->depth = heaps[layout->bucket_count - 1].depth;
    for (size_t bucket = 0; bucket < layout->bucket_count; bucket++)
        for (size_t offset = 0; offset < layout->depth; offset++)
            layout->allowed[offset][bucket] = offset < heaps[bucket].depth
                                                  ? heaps[bucket].allowed[offset]
                                                  : other_bytes((struct byte_set){0});
    for (size_t s = 0; s < list->count; s++) {
        size_t bucket = layout->bucket_count - 1;
        while (heaps[bucket].first > buckets[s])
            bucket--;
        buckets[s] = (uint8_t)bucket;
    }
    return buckets;
}
