/* The c-continuation of a position: the product of the subexpressions that follow links point at,
 * on the way from the position to the root of the Last forest. It matches exactly what may come
 * after the position, under the same null rule. State 0 continues with the whole pattern. */
#ifndef EMTB_CONSTRUCTIONS_CONTINUATION_H
#define EMTB_CONSTRUCTIONS_CONTINUATION_H

#include "constructions/zpc.h"
#include "spelling/unparse.h"
#include "workspace/numbering.h"

/* A continuation is a list of factors, without position numbers. Lists share their tails, and equal
 * lists have one number; the empty one has 0. */
struct continuations {
    uint32_t *of_state; /* by state of the position automaton */
    struct numbering factors;
    struct numbering lists;
};

const struct continuations *emtb_continuations(const struct zpc *zpc, struct unparser *unparser);

/* Writes a pattern in the default dialect. */
void emtb_write_continuation(const struct continuations *continuations, struct writer *out,
                             size_t state);

#endif
