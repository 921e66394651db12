#include "syntax/nodes.h"

uint32_t emtb_intern_set(struct arena *arena, struct tree *tree, struct charset set)
{
    const size_t size = set.count * sizeof(struct interval);
    uint32_t index = 0;
    if (emtb_dictionary_find(&tree->set_indexes, set.intervals, size, &index))
        return index;
    index = (uint32_t)tree->sets.count;
    set.intervals = emtb_arena_copy(arena, set.intervals, set.count, sizeof(struct interval));
    PUSH(arena, tree->sets, set);
    emtb_dictionary_add(arena, &tree->set_indexes, set.intervals, size, index);
    return index;
}

static struct node *new_node(struct arena *arena, struct tree *tree, enum node_kind kind,
                             const struct node *const *children, size_t count)
{
    if (tree->node_count == UINT32_MAX)
        emtb_fail(arena->failure, EMTB_ERROR_LIMIT, 0,
                  "the number of nodes in the pattern exceeds the limit of %u", UINT32_MAX);
    struct node *node = NEW(arena, struct node, 1);
    node->kind = kind;
    node->id = tree->node_count++;
    node->children =
        count ? emtb_arena_copy(arena, children, count, sizeof(const struct node *)) : NULL;
    node->child_count = count;
    return node;
}

struct node *emtb_set_node(struct arena *arena, struct tree *tree, uint32_t set)
{
    struct node *node = new_node(arena, tree, NODE_SET, NULL, 0);
    node->set = set;
    return node;
}

struct node *emtb_assertion_node(struct arena *arena, struct tree *tree, condition when)
{
    struct node *node = new_node(arena, tree, NODE_ASSERTION, NULL, 0);
    node->when = when;
    return node;
}

struct node *emtb_repeat_node(struct arena *arena, struct tree *tree, const struct node *child,
                              uint32_t min, uint32_t max)
{
    struct node *node = new_node(arena, tree, NODE_REPEAT, &child, 1);
    node->min = min;
    node->max = max;
    return node;
}

struct node *emtb_leaf_node(struct arena *arena, struct tree *tree, enum node_kind kind)
{
    return new_node(arena, tree, kind, NULL, 0);
}

struct node *emtb_parent_node(struct arena *arena, struct tree *tree, enum node_kind kind,
                              const struct node *child)
{
    return new_node(arena, tree, kind, &child, 1);
}

struct node *emtb_look_node(struct arena *arena, struct tree *tree, const struct node *child,
                            bool behind, bool negated)
{
    struct node *node = new_node(arena, tree, NODE_LOOK, &child, 1);
    node->behind = behind;
    node->negated = negated;
    return node;
}

struct node *emtb_union_node(struct arena *arena, struct tree *tree,
                             const struct node *const *children, size_t count)
{
    return new_node(arena, tree, NODE_UNION, children, count);
}

struct node *emtb_product_node(struct arena *arena, struct tree *tree,
                               const struct node *const *factors, size_t count,
                               const struct range *ranges, size_t range_count)
{
    struct node *node = new_node(arena, tree, NODE_PRODUCT, factors, count);
    node->ranges = range_count ? emtb_arena_copy(arena, ranges, range_count, sizeof *ranges) : NULL;
    node->range_count = range_count;
    return node;
}
