/* The ZPC structure, extended with tilde and bar edges. The First forest and the Last forest have
 * the same shape, so one node stands for its copy in each.
 *
 * As in the paper, a product is a comb: its k-th node has factor k for a left son, and for a right
 * son what remains after it. The comb of a product with ranges ends in an empty leaf, so that every
 * range has a node to end at. An unrolled repeat is a comb of its copies. */
#ifndef EMTB_CONSTRUCTIONS_ZPC_H
#define EMTB_CONSTRUCTIONS_ZPC_H

#include "constructions/automaton.h"

#define NO_LINK UINT32_MAX

struct zpc_node {
    const struct node *node; /* NULL for the empty leaf */
    uint32_t passed;         /* the factors or copies of the node that lie before this one */
    uint32_t position;       /* of a NODE_SET */
    uint32_t parent;
    uint32_t son;         /* 0 for none, as the root is nobody's son */
    uint32_t sibling;     /* likewise */
    uint32_t follow;      /* from here in the Last forest to there in the First, or NO_LINK */
    condition null;       /* where a word may pass over it */
    condition first_mark; /* on the edge from its parent in the First forest */
    condition last_mark;
};

/* A tilde or bar: from the comb's node before its first factor to the one after its last. */
struct zpc_range {
    uint32_t from;
    uint32_t to;
    struct range range;
    condition null;
};

struct zpc {
    const struct linearized *pattern;
    LIST(struct zpc_node) nodes; /* parents first */
    LIST(struct zpc_range) ranges;
};

struct zpc emtb_zpc(const struct linearized *pattern);

static inline bool is_comb(const struct node *node)
{
    return node && (node->kind == NODE_PRODUCT || node->kind == NODE_REPEAT);
}

/* The fewest and most copies that a node in a repeat's comb stands for. */
static inline uint32_t fewest_left(const struct node *repeat, uint32_t passed)
{
    return repeat->min > passed ? repeat->min - passed : 0;
}

static inline uint32_t most_left(const struct node *repeat, uint32_t passed)
{
    return repeat->max == UNBOUNDED ? UNBOUNDED : repeat->max - passed;
}

#endif
