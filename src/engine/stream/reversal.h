/* A pattern as it reads from its end to its beginning. */
#ifndef EMTB_ENGINE_STREAM_REVERSAL_H
#define EMTB_ENGINE_STREAM_REVERSAL_H

#include "automata/glushkov.h"

/* With the two sides of the place exchanged. */
static inline condition reversed_condition(condition when)
{
    unsigned reversed = 0;
    for (enum side before = 0; before < SIDE_COUNT; before++)
        for (enum side after = 0; after < SIDE_COUNT; after++)
            reversed |= (unsigned)holds(when, context_of(before, after))
                        << context_of(after, before);
    return (condition)reversed;
}

/* The result has no sites. */
const struct graph *emtb_reversal(struct arena *arena, const struct graph *graph);

#endif
