/* How large a node is once its repeats are unrolled, and how long its matches are. */
#ifndef EMTB_AUTOMATA_EXTENT_H
#define EMTB_AUTOMATA_EXTENT_H

#include "base/bits.h"
#include "syntax/tree.h"

/* Both counts stop growing once they are past every limit. */
struct extent {
    size_t positions;
    size_t nodes;
    bool reads;  /* a position or a reference, so that one round of it may differ from the next */
    bool refers; /* it has a reference */
};

/* Also notes in reads, by id, which of the nodes do, unless that is NULL. */
struct extent emtb_extent(const struct node *node, bool *reads);
bool emtb_extent_fits(struct extent extent);
/* Fails, naming the limit, unless it fits. */
void emtb_check_extent(struct failure *failure, struct extent extent);

/* E{n,m} has m copies of E; E{n,} has n, or one if n is 0, and the last of them loops. */
static inline size_t copies_of(const struct node *repeat, bool child_reads)
{
    const size_t copies = repeat->max == UNBOUNDED ? larger(repeat->min, 1) : repeat->max;
    return child_reads ? copies : smaller(copies, 1);
}

/* Far enough from SIZE_MAX that a few may be added to an offset. */
#define NO_BOUND (SIZE_MAX / 8)

/* Bounds, which need not be reached. */
struct lengths {
    size_t least;
    size_t most;
};

enum length_unit {
    IN_CHARACTERS,
    IN_BYTES
};

struct lengths emtb_lengths(const struct tree *tree, const struct node *node,
                            enum length_unit unit);

static inline bool is_fixed(struct lengths lengths)
{
    return lengths.least == lengths.most && lengths.most < NO_BOUND;
}

static inline struct lengths lengths_of_both(struct lengths one, struct lengths other)
{
    return (struct lengths){smaller(one.least + other.least, NO_BOUND),
                            smaller(one.most + other.most, NO_BOUND)};
}

static inline struct lengths lengths_of_either(struct lengths one, struct lengths other)
{
    return (struct lengths){smaller(one.least, other.least), larger(one.most, other.most)};
}

/* Whether the node holds one of that kind. */
bool emtb_holds_kind(const struct node *node, enum node_kind kind);

static inline bool needs_backtracking(const struct node *node)
{
    return emtb_holds_kind(node, NODE_REFERENCE) || emtb_holds_kind(node, NODE_ATOMIC);
}

#endif
