#include "automata/relax.h"

#include "syntax/nodes.h"

enum {
    MAX_ECHOED_NODES = 200
};

struct relaxer {
    struct arena *arena;
    struct tree *tree;
    const struct node *root;
    const struct node **groups; /* by number, once a reference has needed them */
    bool keeps_lookahead;
};

static const struct node *assertion(const struct relaxer *r, condition when)
{
    return emtb_assertion_node(r->arena, r->tree, when);
}

static const struct node *set_of(const struct relaxer *r, struct charset set)
{
    return emtb_set_node(r->arena, r->tree, emtb_intern_set(r->arena, r->tree, set));
}

static const struct node *any_text(const struct relaxer *r)
{
    const struct interval all = {0, last_character(r->tree->utf8)};
    return emtb_repeat_node(r->arena, r->tree, set_of(r, (struct charset){&all, 1}), 0, UNBOUNDED);
}

static struct charset_builder copy_of_set(const struct relaxer *r, const struct node *node)
{
    struct charset_builder builder = {.arena = r->arena};
    emtb_charset_add(&builder, r->tree->sets.items[node->set]);
    return builder;
}

static void list_groups(const struct relaxer *r, const struct node *node)
{
    /* Groups may share a number; the root, which is no group of its own, then stands for them. */
    if (node->kind == NODE_GROUP)
        r->groups[node->group] = r->groups[node->group] ? r->root : node;
    for (size_t k = 0; k < node->child_count; k++)
        list_groups(r, node->children[k]);
}

/* All that the node could read, wherever it stood. */
static const struct node *echo(const struct relaxer *r, const struct node *node, bool caseless)
{
    if (node->kind == NODE_SET) {
        struct charset_builder builder = copy_of_set(r, node);
        if (caseless)
            emtb_charset_close_case(&builder, r->tree->utf8);
        return set_of(r, emtb_charset_built(&builder));
    }
    if (node->kind == NODE_REFERENCE || is_ranged(node))
        return any_text(r);
    if (node->kind == NODE_LOOK || node->child_count == 0)
        return assertion(r, ALWAYS);

    const struct node **children = NEW(r->arena, const struct node *, node->child_count);
    for (size_t k = 0; k < node->child_count; k++)
        children[k] = echo(r, node->children[k], caseless);
    if (node->kind == NODE_UNION)
        return emtb_union_node(r->arena, r->tree, children, node->child_count);
    if (node->kind == NODE_REPEAT)
        return emtb_repeat_node(r->arena, r->tree, children[0], node->min, node->max);
    return emtb_product_node(r->arena, r->tree, children, node->child_count, NULL, 0);
}

static const struct node *relax_reference(struct relaxer *r, const struct node *reference)
{
    if (!r->groups) {
        r->groups = NEW(r->arena, const struct node *, (size_t)r->tree->group_count + 1);
        list_groups(r, r->root);
    }
    const struct node *group = r->groups[reference->group];
    if (!group || group == r->root || emtb_extent(group, NULL).nodes > MAX_ECHOED_NODES)
        return any_text(r);
    return echo(r, group, reference->caseless);
}

static struct relaxed relax(struct relaxer *r, const struct node *node, unsigned open_ends);

static struct relaxed taken_to_hold(const struct relaxer *r)
{
    return (struct relaxed){assertion(r, ALWAYS), .fidelity = MORE_LINES};
}

/* No character of the set: the edge, or another character. */
static const struct node *all_but(const struct relaxer *r, const struct node *set, condition edge)
{
    struct charset_builder builder = copy_of_set(r, set);
    emtb_charset_complement(&builder, r->tree->utf8);
    const struct node *branches[] = {assertion(r, edge), NULL};
    branches[1] = set_of(r, emtb_charset_built(&builder));
    return emtb_union_node(r->arena, r->tree, branches, COUNT_OF(branches));
}

static struct relaxed relax_look(struct relaxer *r, const struct node *look, unsigned open_ends)
{
    const unsigned its_end = look->behind ? OPEN_START : OPEN_END;
    const struct node *child = look->children[0];
    if (r->keeps_lookahead && !(open_ends & its_end) && !look->behind && !look->negated)
        return (struct relaxed){
            emtb_look_node(r->arena, r->tree, relax(r, child, OPEN_END).node, false, false),
            .fidelity = MORE_LINES};
    if (!(open_ends & its_end) || (look->negated && child->kind != NODE_SET))
        return taken_to_hold(r);
    struct relaxed relaxed = {.fidelity = SAME_LINES};
    if (look->negated)
        relaxed.node = all_but(r, child, look->behind ? AT_LINE_START : AT_LINE_END);
    else
        relaxed = relax(r, child, its_end);
    if (relaxed.fidelity < SAME_LINES)
        relaxed.fidelity = SAME_LINES;
    if (look->behind)
        relaxed.behind = emtb_lengths(r->tree, relaxed.node, IN_BYTES);
    return relaxed;
}

static struct relaxed relax_end(const struct relaxer *r)
{
    const struct interval line_feed = {'\n', '\n'};
    const struct node *factors[] = {set_of(r, (struct charset){&line_feed, 1}), NULL};
    factors[0] = emtb_repeat_node(r->arena, r->tree, factors[0], 0, 1);
    factors[1] = assertion(r, AT_LINE_END);
    return (struct relaxed){emtb_product_node(r->arena, r->tree, factors, 2, NULL, 0),
                            .fidelity = SAME_LINES};
}

static unsigned open_ends_of_child(const struct node *node, size_t k, unsigned open_ends)
{
    if (node->kind == NODE_UNION)
        return open_ends;
    if (node->kind != NODE_PRODUCT || node->range_count > 0)
        return 0;
    return open_ends & ((k == 0 ? OPEN_START : 0U) | (k + 1 == node->child_count ? OPEN_END : 0U));
}

static struct relaxed relax_children(struct relaxer *r, const struct node *node, unsigned open_ends)
{
    struct relaxed relaxed = {node, .fidelity = SAME_MATCHES};
    const struct node **children = NULL;
    for (size_t k = 0; k < node->child_count; k++) {
        const struct relaxed child =
            relax(r, node->children[k], open_ends_of_child(node, k, open_ends));
        if (child.fidelity > relaxed.fidelity)
            relaxed.fidelity = child.fidelity;
        if (k == 0)
            relaxed.behind = child.behind;
        else if (node->kind == NODE_UNION)
            relaxed.behind = lengths_of_either(relaxed.behind, child.behind);

        if (!children && child.node != node->children[k]) {
            struct node *rebuilt = emtb_arena_copy(r->arena, node, 1, sizeof *node);
            rebuilt->children = children =
                emtb_arena_copy(r->arena, node->children, node->child_count, sizeof *children);
            relaxed.node = rebuilt;
        }
        if (children)
            children[k] = child.node;
    }
    return relaxed;
}

static struct relaxed relax(struct relaxer *r, const struct node *node, unsigned open_ends)
{
    switch (node->kind) {
    case NODE_GROUP:
        return relax(r, node->children[0], open_ends);
    case NODE_LOOK:
        return relax_look(r, node, open_ends);
    case NODE_END:
        return open_ends & OPEN_END ? relax_end(r) : taken_to_hold(r);
    case NODE_KEEP:
        return (struct relaxed){assertion(r, ALWAYS), .fidelity = SAME_LINES};
    case NODE_REFERENCE:
        return (struct relaxed){relax_reference(r, node), .fidelity = MORE_LINES};
    case NODE_ATOMIC:
        return (struct relaxed){relax(r, node->children[0], 0).node, .fidelity = MORE_LINES};
    default:
        return relax_children(r, node, open_ends);
    }
}

struct relaxed emtb_relax(struct arena *arena, struct tree *tree, const struct node *node,
                          unsigned open_ends)
{
    return relax(&(struct relaxer){arena, tree, .root = node}, node, open_ends);
}

const struct node *emtb_relax_for_needles(struct arena *arena, struct tree *tree,
                                          const struct node *node)
{
    struct relaxer relaxer = {arena, tree, .root = node, .keeps_lookahead = true};
    return relax(&relaxer, node, OPEN_START | OPEN_END).node;
}
