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

/* A lead is that of the relaxed pattern, whose matches may start so far behind the real ones. */

/* The first place that can have the needle of a match from at on. */
static inline size_t first_needle_for(const struct lead *lead, struct lengths behind, size_t at)
{
    return larger(at + lead->lengths.least, behind.most) - behind.most;
}

/* No match from at on, with this needle or a later one, starts before here. Only where a lead is
 * over little is it worth going back over. */
static inline size_t first_start_for(const struct lead *lead, bool is_little, const uint8_t *text,
                                     size_t at, size_t needle)
{
    const size_t floor = larger(at + lead->lengths.most, needle) - lead->lengths.most;
    return is_little && floor < needle ? back_over_lead(lead, text, floor, needle) : floor;
}

/* The matches with this needle start before here. */
static inline size_t end_of_starts(const struct lead *lead, struct lengths behind, size_t needle)
{
    return larger(needle + behind.most + 1, lead->lengths.least) - lead->lengths.least;
}

#endif
