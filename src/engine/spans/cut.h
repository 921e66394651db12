/* Where a piece of text can end without cutting a match short. */
#ifndef EMTB_ENGINE_SPANS_CUT_H
#define EMTB_ENGINE_SPANS_CUT_H

#include "engine/state/matcher.h"

/* Every match that starts before limit ends by to. */
struct cut {
    size_t to;
    size_t limit;
};

/* For the starts in size bytes at least. It cuts at a byte that no match reads. Failing that, the
 * piece goes on beyond its limit for the longest match, and so that pieces overlap by half at most.
 */
static inline struct cut cut_piece(const struct symbols *symbols, const struct scan *text,
                                   struct reach reach, size_t from, size_t size)
{
    const bool bounded = reach.longest < NO_BOUND;
    const size_t target = from + smaller(size, text->length - from);
    const size_t ceiling =
        bounded ? smaller(larger(target, from + reach.longest) + reach.longest, text->length)
                : text->length;
    const size_t stop = text->is_subject || bounded
                            ? reach_on(&reach.read, text->text, target, ceiling)
                            : line_end(text, target);
    const size_t to = character_edge(symbols, (struct subject){text->text, text->length}, stop);
    return (struct cut){to,
                        (stop < ceiling || to == text->length ? stop : stop - reach.longest) + 1};
}

#endif
