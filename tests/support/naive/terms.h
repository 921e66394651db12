/* A syntax tree with its repeats unrolled and Null worked out from the definition. */
#ifndef EMTB_TESTS_SUPPORT_NAIVE_TERMS_H
#define EMTB_TESTS_SUPPORT_NAIVE_TERMS_H

#include "syntax/tree.h"

/* One more than the offset at which the longest match ends, or 0 if there is none. */
typedef size_t reach;

/* One occurrence of a node. A repeat is a product of copies of its child: those past its minimum
 * are optional, and the last one may loop. */
struct term {
    const struct node *node;
    struct term *parts;
    size_t count;
    bool loops;
    bool plain;       /* it holds nothing that only a full tree has, but groups */
    condition null;   /* if not plain, only as far as that does not hang on the rest */
    condition *skips; /* of a product with ranges: where each run may be passed over */
    reach starting;
    reach ended;
};

/* The run of the factors between cuts i and j, where cut k lies after factor k. */
static inline size_t run(const struct term *product, size_t i, size_t j)
{
    return i * (product->count + 1) + j;
}

struct terms {
    struct term root;
    size_t cost; /* the steps that each character of a subject takes */
};

/* Fails if the cost is too great. */
struct terms unroll(struct arena *arena, const struct tree *tree, emtb_null_rule rule);

#endif
