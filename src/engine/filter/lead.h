/* What a match can read between its start and its needle, and so how far back it can start. */
#ifndef EMTB_ENGINE_FILTER_LEAD_H
#define EMTB_ENGINE_FILTER_LEAD_H

#include "automata/extent.h"
#include "engine/vector/byte_tables.h"

/* Zero for none. All its bytes are repeated ones, but for single_count single ones at most. */
struct lead {
    struct lengths lengths; /* in bytes */
    struct byte_set repeated;
    struct byte_set single;
    size_t single_count;
};

/* The lead and then a node of a plain tree. */
struct lead emtb_lead_past(struct lead lead, const struct tree *tree, const struct node *node);
struct lead emtb_either_lead(struct lead one, struct lead other);

/* The earliest start, from floor on, of a match whose needle is at at. */
static inline size_t back_over_lead(const struct lead *lead, const uint8_t *text, size_t floor,
                                    size_t at)
{
    for (size_t spare = lead->single_count; at > floor; at--)
        if (!bit_test(lead->repeated.bits, text[at - 1]) &&
            (spare-- == 0 || !bit_test(lead->single.bits, text[at - 1])))
            break;
    return at;
}

#endif
