#include "automata/extent.h"

#include "base/options.h"

/* Assertions and groups have no positions, yet unrolling them takes time too. */
enum {
    MAX_UNROLLED_NODES = 20 * MAX_POSITIONS
};

struct extent emtb_extent(const struct node *node, bool *reads)
{
    const uint64_t ceiling = MAX_UNROLLED_NODES + 1;
    uint64_t positions = node->kind == NODE_SET;
    uint64_t nodes = node->kind != NODE_GROUP;
    bool node_reads = node->kind == NODE_SET || node->kind == NODE_REFERENCE;
    bool refers = node->kind == NODE_REFERENCE;
    for (size_t k = 0; k < node->child_count; k++) {
        const struct extent child = emtb_extent(node->children[k], reads);
        const uint64_t copies = node->kind == NODE_REPEAT ? copies_of(node, child.reads) : 1;
        positions += copies * child.positions;
        nodes += copies * child.nodes;
        node_reads |= child.reads && copies > 0 && (node->kind != NODE_LOOK || child.refers);
        refers |= child.refers;
    }
    if (reads)
        reads[node->id] = node_reads;
    return (struct extent){(size_t)(positions < ceiling ? positions : ceiling),
                           (size_t)(nodes < ceiling ? nodes : ceiling), node_reads, refers};
}

bool emtb_extent_fits(struct extent extent)
{
    return extent.positions <= MAX_POSITIONS && extent.nodes <= MAX_UNROLLED_NODES;
}

void emtb_check_extent(struct failure *failure, struct extent extent)
{
    if (extent.positions > MAX_POSITIONS)
        emtb_fail(failure, EMTB_ERROR_LIMIT, 0,
                  "the number of positions, with repeats unrolled, exceeds the limit of %d",
                  MAX_POSITIONS);
    if (extent.nodes > MAX_UNROLLED_NODES)
        emtb_fail(failure, EMTB_ERROR_LIMIT, 0,
                  "the number of subexpressions, with repeats unrolled, exceeds the limit of %d",
                  MAX_UNROLLED_NODES);
}

static struct lengths bytes_of_set(struct charset set)
{
    if (set.count == 0)
        return (struct lengths){1, 1};
    const uint32_t last = set.intervals[set.count - 1].last;
    return (struct lengths){last == INVALID_BYTE ? 1 : utf8_length(set.intervals[0].first),
                            utf8_length(last)};
}

static size_t times(size_t length, uint32_t count)
{
    if (length == 0 || count == 0)
        return 0;
    return count == UNBOUNDED || length > NO_BOUND / count ? NO_BOUND : length * count;
}

struct lengths emtb_lengths(const struct tree *tree, const struct node *node, enum length_unit unit)
{
    if (node->kind == NODE_SET)
        return unit == IN_BYTES && tree->utf8 ? bytes_of_set(tree->sets.items[node->set])
                                              : (struct lengths){1, 1};
    if (node->kind == NODE_REFERENCE)
        return (struct lengths){0, NO_BOUND};
    if (node->kind == NODE_LOOK || node->child_count == 0)
        return (struct lengths){0, 0};

    struct lengths all = emtb_lengths(tree, node->children[0], unit);
    for (size_t k = 1; k < node->child_count; k++) {
        const struct lengths child = emtb_lengths(tree, node->children[k], unit);
        all =
            node->kind == NODE_UNION ? lengths_of_either(all, child) : lengths_of_both(all, child);
    }
    if (node->kind == NODE_REPEAT)
        return (struct lengths){times(all.least, node->min), times(all.most, node->max)};
    if (is_ranged(node))
        all.least = 0;
    return all;
}

bool emtb_holds_kind(const struct node *node, enum node_kind kind)
{
    bool has = node->kind == kind;
    for (size_t k = 0; k < node->child_count && !has; k++)
        has = emtb_holds_kind(node->children[k], kind);
    return has;
}
