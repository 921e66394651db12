#include "engine/filter/needle_filter.h"

#include <stdio.h>

#include "engine/filter/frequency.h"

/* A share of the places in a text */
static const double common = 0.1;

/* A question mark stands for a choice of bytes, or for one that would not print. */
static const char *describe_needles(struct arena *arena, const struct needle_list *list)
{
    const struct needle *needle = &list->items[0];
    uint8_t shown[MAX_NEEDLE_LENGTH + 1] = {0};
    for (size_t i = 0; i < needle->length; i++)
        shown[i] = (uint8_t)(needle->sets[i] < 256 ? needle->sets[i] : '?');
    for (size_t i = 0; i < needle->length;) {
        const struct character character = utf8_decode(shown + i, needle->length - i);
        if (character.code < ' ' || character.code == MAX_ASCII || character.code == INVALID_BYTE)
            shown[i] = '?';
        i += character.length;
    }
    char *description = NEW(arena, char, DESCRIPTION_SIZE);
    if (list->count == 1)
        (void)snprintf(description, DESCRIPTION_SIZE, "the needle \"%s\"", (const char *)shown);
    else
        (void)snprintf(description, DESCRIPTION_SIZE, "%zu needles, such as \"%s\"", list->count,
                       (const char *)shown);
    return description;
}

static const struct needle_filter *filter_for(struct arena *arena, struct arena *work,
                                              const struct needles *needles,
                                              const emtb_options *options, uint8_t terminator,
                                              bool crlf)
{
    if (!needles)
        return NULL;
    const struct needle_list *list = &needles->list;
    struct needle_filter *filter = NEW(arena, struct needle_filter, 1);
    struct layout *layout = NEW(work, struct layout, 1);
    layout->low_is_quicker = options->isa == EMTB_ISA_AVX2 || options->isa == EMTB_ISA_NEON;
    layout->bucket_count = smaller(list->count, BUCKET_COUNT);
    for (size_t n = 0; n < list->count; n++)
        layout->depth = larger(layout->depth, list->items[n].length);

    filter->exact = needles->exact;
    filter->in_perls_order = needles->in_perls_order;
    filter->lead = needles->lead;
    filter->leads_little = emtb_is_little(&filter->lead.repeated);
    for (size_t n = 0; n < list->count; n++) {
        const struct needle *needle = &list->items[n];
        const size_t bucket = n * layout->bucket_count / list->count;
        for (size_t offset = 0; offset < layout->depth; offset++) {
            struct byte_set set = {{UINT64_MAX, UINT64_MAX, UINT64_MAX, UINT64_MAX}};
            if (offset < needle->length) {
                set = emtb_needle_set(needles, needle->sets[offset]);
                filter->exact &=
                    !bit_test(set.bits, terminator) && !(crlf && bit_test(set.bits, '\r'));
            }
            add_bytes(&layout->allowed[offset][bucket], set);
        }
        filter->lengths[bucket] = needle->length;
        for (size_t length = needle->length; length <= layout->depth; length++)
            filter->ended[length] |= (uint8_t)bit_at(bucket);
    }
    filter->depth = layout->depth;
    while (!filter->ended[filter->shortest])
        filter->shortest++;
    filter->buckets = emtb_arena_allocate(arena, layout->depth, 256, 1);
    for (size_t offset = 0; offset < layout->depth; offset++)
        emtb_tabulate_buckets(layout, offset, filter->buckets[offset]);
    filter->probes = emtb_choose_probes(arena, layout, MISS_COST);
    while (filter->short_probes < smaller(filter->probes.enough + 1, filter->probes.count) &&
           filter->probes.order[filter->short_probes] < filter->shortest)
        filter->short_probes++;
    filter->always_pays = filter->exact && filter->probes.rate < common;
    filter->description = describe_needles(arena, list);
    filter->rival = filter_for(arena, work, needles->rivals, options, terminator, crlf);
    return filter;
}

const struct needle_filter *emtb_needle_filter(struct arena *arena, struct arena *work,
                                               const struct tree *tree, const emtb_options *options,
                                               uint8_t terminator, bool crlf)
{
    return filter_for(arena, work, emtb_needles(work, tree, options), options, terminator, crlf);
}
